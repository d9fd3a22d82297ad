/* Kinds of load. */
#ifndef BSC_MECHANICS_FEM_LOAD_H
#define BSC_MECHANICS_FEM_LOAD_H

#include "core/number.h"
#include "mechanics/mesh/mesh.h"

/* A count of numbers: one for each axis of the body. */
enum { MAX_LOAD_NUMBERS = AXES, ONE_PER_AXIS = 0 };

/* How far a body reaches out of its section: by its thickness or, if that is 0, round its axis. A
 * solid has the thickness 1. */
static inline double depth_at(double thickness, Vector3 at) {
    return thickness > 0 ? thickness : 2 * PI * fabs(at.x);
}

/* Faces are on the boundary; those of a section are lines. */
typedef enum { ON_ANY_CELLS, ON_FACES, ON_ELEMENTS } LoadCarrier;

/* What a load acts on. */
typedef struct {
    const Mesh *mesh;
    const Group *group;
    double thickness;
    const double *turns; /* of each face; see faces.h */
} LoadedGroup;

/* The work-equivalent force on each node of the mesh, and the strain imposed on each cell. */
typedef struct {
    Vector3 *forces;
    double *strains;
} MeshLoad;

typedef struct {
    const char *key;     /* in an entry of `loads` or `platens` */
    size_t count;        /* of its numbers; more than one are typed as a list, or by their names */
    const char *example; /* what is expected, for messages */
    const char *solid_example; /* if it differs */
    const char *names[MAX_LOAD_NUMBERS];
    LoadCarrier carrier;
    bool is_strain;
    bool grows_with_size; /* its stresses are in proportion to s, as those of a weight are */
    void (*add)(LoadedGroup on, const double *numbers, MeshLoad load); /* at s = 1 */
    /* Adds its rate as its numbers change. NULL if it is linear in them. */
    void (*add_rate)(LoadedGroup on, const double *numbers, const double *rates, MeshLoad load);
} LoadType;

typedef struct {
    const LoadType *type; /* NULL for no load */
    bool is_constant;
    double shares[MAX_LOAD_NUMBERS]; /* in a specimen's usual test: its numbers over the force */
} Load;

static inline size_t load_number_count(const LoadType *type, size_t dimension) {
    return type->count == ONE_PER_AXIS ? dimension : type->count;
}

Choices bsc_load_types(void); /* the table of all, by their keys */

extern const LoadType bsc_force;

/* Adds density × ∫ N_i dV to each node of the group, where dV is its cells' measure times
 * the depth. Gives ∫ dV. `forces` may be NULL. */
double bsc_add_spread_force(LoadedGroup on, Vector3 density, Vector3 *forces);

#endif
