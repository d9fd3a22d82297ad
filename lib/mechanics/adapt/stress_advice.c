/* Finds the stress concentrations that coarse elements hide. At a singularity of order r^(−p), the
 * stress u at its node is above that at the neighbouring nodes by a factor that depends on p alone.
 * That gives p; and at the scale l of the damage, elements of size h then hide u (h/l)^p. */
#include "mechanics/adapt/advice.h"

#include "mechanics/material/principal.h"

/* p over the logarithm of that factor. It is taken large: a crack's factor of 2.4 gives 0.7. */
static const double ORDER_BY_FALL = 0.8;

/* A concentration must hide at least this factor. */
static const double NOTABLE = 1.15;

/* Concentrations are followed down to the first share of the size that resolves damage, by the
 * second factor at a time. */
static const double FINEST = 0.5, SHRINKAGE = 0.15;

/* In an elastic body, elements stay above this share of its extent. */
static const double FINEST_ELASTIC = 1e-5;

/* A corner node, in one region. */
typedef struct {
    Vector3 at;
    double stress, length, resolving; /* the length is that of its longest element */
    /* The two highest of its neighbours. The second gives the factor, since the two corners of a
     * narrow notch are neighbours. */
    double around[2];
} StressedNode;

typedef struct {
    const NonlinearSystem *system;
    const Discretisation *body;
    const MeshDemand *demand;
    Recovery recovery;
    CornerField *means, *errors;
    StressedNode *nodes;
} StressSurvey;

static bool any_damages(const NonlinearSystem *system) {
    for (size_t k = 0; k < system->body->set_count; k++)
        if (system->body->sets[k].material->regularisation != NOT_REGULARISED)
            return true;
    return false;
}

void bsc_point_utilisations(NonlinearSystem *system, const double *x, double *utilisations) {
    const Discretisation *body = system->body;
    const bool damages = any_damages(system);
    bsc_nonlinear_evaluate(system, x, NULL);
    for (size_t g = 0; g < body->point_count; g++) {
        const Material *material = &system->at.materials[body->points[g].element];
        const double *stress = system->at.stresses[g].of;

        if (damages)
            utilisations[g] = is_damaging(material)
                                  ? local_strain(system->at, g) / material->parameters.of[KAPPA0]
                                  : 0;
        else
            utilisations[g] =
                bsc_principal(stress, AS_STRESS, is_ring(body) ? 3 : body_dimension(body))
                    .values[0];
        utilisations[g] /= x[load_factor_index(body)];
    }
}

static void add_neighbour(StressedNode *node, double stress) {
    if (stress == node->around[0])
        return; /* the same node, in the next element */
    node->around[1] = larger(node->around[1], smaller(stress, node->around[0]));
    node->around[0] = larger(node->around[0], stress);
}

static void list_corners(const StressSurvey *self, size_t e) {
    const Element *element = &self->body->elements[e];
    const Mesh *mesh = self->body->spec.mesh;
    for (size_t i = 0; i < geometric_corners(element); i++) {
        StressedNode *node = &self->nodes[self->recovery.slots[self->recovery.corner_room * e + i]];
        node->at = mesh->nodes[element->cell->nodes[i]];
        node->stress = self->means[e].of[i];
        node->length = larger(node->length, element_length(mesh, element->cell));
        node->resolving = resolving_size(&self->system->at.materials[e]);
        for (size_t j = 0; j < geometric_corners(element); j++)
            if (j != i)
                add_neighbour(node, self->means[e].of[j]);
    }
}

/* (h/l)^p */
static double hidden_factor(const StressedNode *node) {
    if (!(node->resolving > 0 && node->length > node->resolving && node->stress > node->around[1]))
        return 1;
    const double order = ORDER_BY_FALL * log(node->stress / larger(node->around[1], 0));
    return node->stress < node->around[0] / NOTABLE
               ? 1
               : pow(node->length / node->resolving, smaller(order, 1));
}

static void resolve_singularities(const StressSurvey *self, double load, MeshAdvice *advice) {
    const StressedNode *end = self->nodes + self->recovery.slot_count;
    double top = 0;
    for (const StressedNode *node = self->nodes; node < end; node++)
        top = larger(top, node->stress);
    const double matters = self->demand->weakest * (load > 0 ? 1 / load : top);
    for (const StressedNode *node = self->nodes; node < end; node++) {
        const double factor = hidden_factor(node);
        const double size = larger(FINEST * node->resolving, SHRINKAGE * node->length);
        if (factor < NOTABLE || node->stress * factor < matters)
            continue;
        bsc_zones_add(advice->pool, &advice->lasting,
                      (SizeZone){cuboid_around(node->at, 0), even_vector(size)});
        advice->is_inadequate = true;
        advice->worst = node->at;
    }
}

static void resolve_high_stress(const StressSurvey *self, MeshAdvice *advice) {
    const Mesh *mesh = self->body->spec.mesh;
    const double least = FINEST_ELASTIC * side_of_measure(bsc_mesh_measure(mesh), mesh->dimension);
    double top = 0, worst = 0;
    for (size_t k = 0; k < self->recovery.slot_count; k++)
        top = larger(top, self->nodes[k].stress);
    for (size_t e = 0; e < self->body->element_count; e++) {
        const Element *element = &self->body->elements[e];
        const double length = element_length(mesh, element->cell), size = length / sqrt(2);
        double stress = 0, error = 0;
        for (size_t i = 0; i < geometric_corners(element); i++) {
            stress = larger(stress, self->means[e].of[i]);
            error = larger(error, fabs(self->errors[e].of[i]));
        }
        if (error <= self->demand->stress_tolerance * top ||
            stress + error <= self->demand->stressed * top)
            continue;
        advice->worst = error > worst ? bsc_cell_centroid(mesh, element->cell) : advice->worst;
        worst = larger(worst, error);
        if (length <= larger(least, FINEST * resolving_size(&self->system->at.materials[e])))
            continue;
        bsc_zones_add(advice->pool, &advice->lasting,
                      element_zone(mesh, element->cell, even_vector(size)));
        advice->is_inadequate = true;
    }
}

static bsc_status recover_stress(Pool *scratch, NonlinearSystem *system, const double *x,
                                 StressSurvey *self, Error *error) {
    const Discretisation *body = system->body;
    double *values = NEW(scratch, double, body->point_count);
    *self = (StressSurvey){.system = system,
                           .body = body,
                           .means = NEW(scratch, CornerField, body->element_count),
                           .errors = NEW(scratch, CornerField, body->element_count)};
    TRY(bsc_recovery_init(scratch, body, &self->recovery, error));
    bsc_point_utilisations(system, x, values);
    bsc_recover(&self->recovery, values, 1, self->means, self->errors);
    return BSC_OK;
}

bsc_status bsc_corner_utilisations(Pool *pool, NonlinearSystem *system, const double *x,
                                   CornerField **utilisations, Error *error) {
    StressSurvey self;
    TRY(recover_stress(pool, system, x, &self, error));
    *utilisations = self.means;
    return BSC_OK;
}

bsc_status bsc_advise_on_stress(Pool *scratch, NonlinearSystem *system, const double *x,
                                double load, const MeshDemand *demand, MeshAdvice *advice,
                                Error *error) {
    StressSurvey self;
    TRY(recover_stress(scratch, system, x, &self, error));
    self.demand = demand;
    self.nodes = NEW(scratch, StressedNode, self.recovery.slot_count);
    TRY(POOL_STATUS(scratch, error));
    for (size_t e = 0; e < system->body->element_count; e++)
        list_corners(&self, e);
    if (demand->weakest > 0)
        resolve_singularities(&self, load, advice);
    if (demand->stress_tolerance > 0)
        resolve_high_stress(&self, advice);
    return POOL_STATUS(advice->pool, error);
}
