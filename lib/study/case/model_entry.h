/* A case's model, as it was read. */
#ifndef BSC_STUDY_CASE_MODEL_ENTRY_H
#define BSC_STUDY_CASE_MODEL_ENTRY_H

#include "mechanics/mesh/mesh_advice.h"
#include "mechanics/path/tracer.h"
#include "mechanics/solve/linear_solver.h"
#include "mechanics/specimens/geometry.h"
#include "study/case/quantity.h"

/* A group of the mesh, or else the nodes within ranges of x, y and z. */
typedef struct {
    const char *name;
    Quantity ranges[AXES][2]; /* the two ends along each axis; absent if there is no limit */
    SourceLocation location;
} Selection;

typedef struct {
    Selection where;
    ConstitutiveLaw law;
    Quantity parameters[MAX_PARAMETERS];
} MaterialEntry;

typedef struct {
    Selection where;
    Boundary boundary; /* its group and numbers are set for each result */
    Quantity displacement[AXES], load[MAX_LOAD_NUMBERS];
} BoundaryEntry;

typedef struct {
    Quantity numbers[BAR_NUMBERS];
    SourceLocation location;
} BarEntry;

typedef struct {
    Selection from, to;
    size_t direction;
} GaugeEntry;

typedef struct {
    const Geometry *geometry; /* NULL if the mesh comes from a file */
    const Shape *element;
    Quantity dimensions[DIMENSION_COUNT], force;
    SourceLocation location;
} GeometryEntry;

typedef struct {
    Until until; /* see mechanics/path/tracer.h */
    Quantity opening;
    double drop, tolerance;
} PathEntry;

/* What a result on a mesh of the library's own choice must reach. */
typedef struct {
    bool is_asked;     /* by the block or by --adapt */
    double beta, peak; /* the first is absolute, the second relative */
    size_t max_elements;
} AccuracyEntry;

/* One such mesh. The first zones are kept for all later meshes. */
typedef struct {
    MeshPlan plan;
    size_t lasting_count;
    bool has_seed; /* where many places are alike, the search starts at `seed` */
    Vector3 seed;
    /* For a sample: its paths go on among coarse elements, and its peaks are raised by this share,
     * to those of the limit. */
    bool is_sampled;
    double correction;
    double drop;      /* if not 0, its paths need fall no further than this */
    double precision; /* of its paths; see mechanics/path/tracer.h */
} Meshing;

/* What a run has for its analyses. */
typedef struct {
    const LinearSolver *solver; /* NULL for the default */
    size_t processes;           /* that share each analysis, if they do */
    double memory;              /* in bytes, for this process; 0 for no limit */
} Resources;

typedef struct {
    Mesh mesh; /* as in the file, before any refinement */
    GeometryEntry specimen;
    const ElementType *element_type;
    Quantity refine, thickness, reference_force;
    Quantity extrusion,
        layers; /* the length along z of a plane mesh or specimen, and its elements */
    size_t region_count, boundary_count, bar_count;
    MaterialEntry *materials; /* of each region */
    BoundaryEntry *boundaries;
    BarEntry *bars;
    GaugeEntry *gauge; /* or NULL */
    PathEntry path;
    AccuracyEntry accuracy;

    Meshing meshing;     /* empty as read; study/adapt sets it in its copies of the case */
    Resources resources; /* likewise, by each run */
    SourceLocation location;
} ModelEntry;

/* Whether a slot is named by the body itself: its dimensions, thickness, prescribed displacements
 * or picked nodes; by the sizes of its elements; and by a material. */
bool bsc_body_names(const ModelEntry *entry, size_t slot);
bool bsc_mesh_sizes_name(const ModelEntry *entry, size_t slot);
bool bsc_materials_name(const ModelEntry *entry, size_t slot);

static inline size_t entry_dimension(const ModelEntry *entry) {
    return dimension_of(entry->element_type->plane);
}

#endif
