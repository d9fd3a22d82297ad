/* What holds and loads a body. */
#ifndef BSC_MECHANICS_FEM_BOUNDARY_H
#define BSC_MECHANICS_FEM_BOUNDARY_H

#include "mechanics/fem/load.h"

/* The freedoms: along the three axes, and then about them. */
enum { ABOUT_X = AXES, ABOUT_Y, ABOUT_Z, FREEDOM_COUNT };

/* A support, a load or a platen. Each freedom is left alone, fixed, or moved in step with λ. */
typedef struct {
    const Group *group;
    bool rigid;
    bool held[FREEDOM_COUNT];
    double displacement[AXES];
    Load load;
    SourceLocation location;
} Boundary;

/* Whether a body of this dimension has the freedom. */
static inline bool has_freedom(size_t dimension, size_t freedom) {
    return dimension == 3 || freedom < ALONG_Z || freedom == ABOUT_Z;
}

static inline bool holds_along_an_axis(const Boundary *boundary) {
    return boundary->held[ALONG_X] || boundary->held[ALONG_Y] || boundary->held[ALONG_Z];
}

#endif
