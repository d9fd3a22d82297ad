#include "mechanics/fem/discretise.h"

#include "mechanics/fem/constraints.h"
#include "mechanics/fem/element.h"

/* region_of[cell] is 1 + the cell's region, or 0. */
static bsc_status assign_regions(const DiscretisationSpec *spec, size_t *region_of, Error *error) {
    for (size_t r = 0; r < spec->region_count; r++) {
        const Region *region = &spec->regions[r];
        if (region->group->dimension != spec->mesh->dimension)
            return BAD_INPUT_AT(
                error, region->location,
                spec->mesh->dimension == 3
                    ? "group '%s' holds points, lines or faces; a material needs a volume"
                    : "group '%s' holds points or lines; a material needs a surface",
                region->group->name);
        for (size_t k = 0; k < region->group->count; k++) {
            const size_t cell = region->group->cells[k];
            if (region_of[cell] != 0)
                return BAD_INPUT_AT(
                    error, region->location, "element %zu already has the material of group '%s'",
                    spec->mesh->cells[cell].tag, spec->regions[region_of[cell] - 1].group->name);
            region_of[cell] = r + 1;
        }
    }
    return BSC_OK;
}

static bsc_status refuse_bare_element(const DiscretisationSpec *spec, size_t cell, Error *error) {
    const Mesh *mesh = spec->mesh;
    const char *name = NULL;
    for (size_t g = 0; g < mesh->group_count; g++)
        for (size_t k = 0; k < mesh->groups[g].count; k++)
            if (mesh->groups[g].cells[k] == cell)
                name = mesh->groups[g].name;
    return BAD_INPUT_AT(error, spec->location, "element %zu of %s has no material: %s%s",
                        mesh->cells[cell].tag, mesh->file,
                        name ? "add one for its group, " : "it is in no group", name ? name : "");
}

static bsc_status list_elements(Discretisation *body, const size_t *region_of, Error *error) {
    const Mesh *mesh = body->spec.mesh;
    for (size_t c = 0; c < mesh->cell_count; c++) {
        const Shape *shape = mesh->cells[c].shape;
        if (shape->dimension != mesh->dimension)
            continue;
        if (region_of[c] == 0)
            return refuse_bare_element(&body->spec, c, error);
        const Regularisation kind = body->spec.regions[region_of[c] - 1].law.type->regularisation;
        Element *element = &body->elements[body->element_count++];
        *element = (Element){.cell = &mesh->cells[c],
                             .region = region_of[c] - 1,
                             .first_point = body->point_count,
                             .node_count = shape->node_count,
                             .displacement_count = mesh->dimension * shape->node_count,
                             .own_node = kind == BY_ELEMENT_MEAN ? body->node_count++ : 0,
                             .point_count = shape->point_count};
        element->corner_count = kind == NOT_REGULARISED ? 0 : nonlocal_shape(element)->node_count;
        body->point_count += shape->point_count;
    }
    return BSC_OK;
}

static const PointBasis *new_bases(Pool *pool, const Element *element) {
    const Shape *shape = element->cell->shape;
    PointBasis *bases = NEW(pool, PointBasis, shape->point_count);
    for (size_t p = 0; bases && p < shape->point_count; p++) {
        shape_basis(shape, shape->points[p].at, &bases[p].own);
        shape_basis(nonlocal_shape(element), shape->points[p].at, &bases[p].nonlocal);
        for (size_t i = 0; i < element->corner_count; i++)
            bases[p].corner_values.of[i] = bases[p].nonlocal.of[i].value;
        for (size_t i = 0; i < geometric_corners(element); i++)
            bases[p].extrapolation.of[i] = bsc_gauss_basis(shape, p, shape->places[i]);
    }
    return bases;
}

/* Elements that are alike share their bases. `kinds` has room for one of each kind. */
static void give_bases(Pool *pool, Discretisation *body, const Element **kinds) {
    for (Element *element = body->elements; element < body->elements + body->element_count;
         element++) {
        const Element **like = kinds;
        while (*like && ((*like)->cell->shape != element->cell->shape ||
                         (*like)->corner_count != element->corner_count))
            like++;
        element->bases = *like ? (*like)->bases : new_bases(pool, element);
        *like = element;
    }
}

/* The elements keep the order of the mesh, which the values of a field have too. */
static bsc_status list_sets(Pool *pool, Discretisation *body, Error *error) {
    for (size_t e = 0; e < body->element_count; e++) {
        const Element *element = &body->elements[e];
        const MaterialType *material = element_law(body, element).type;
        if (e == 0 || element->cell->shape != element[-1].cell->shape ||
            material != body->sets[body->set_count - 1].material) {
            body->sets = GROW(pool, ElementSet, body->sets, body->set_count);
            if (!body->sets)
                return NO_MEMORY(error);
            body->sets[body->set_count++] = (ElementSet){body->spec.element_type, material, e, e};
        }
        body->sets[body->set_count - 1].end++;
    }
    return BSC_OK;
}

/* `seen_in` has 1 + the last block in which each unknown was listed. */
static void list_block(Discretisation *body, size_t e, size_t *seen_in) {
    BlockPattern *pattern = &body->pattern;
    Element *element = &body->elements[e];
    size_t end = pattern->start[e];
    element->plain = true;
    seen_in[load_factor_index(body)] = e + 1;
    for (size_t local = 0; local < element_order(element); local++) {
        const DofMap *dof = element_dof(body, element, local);
        element->unknowns[local] = dof->unknown[0];
        element->plain = element->plain && dof->count == 1 && dof->weight[0] == 1 &&
                         seen_in[dof->unknown[0]] != e + 1;
        for (size_t t = 0; t < dof->count; t++)
            if (seen_in[dof->unknown[t]] != e + 1) {
                seen_in[dof->unknown[t]] = e + 1;
                pattern->unknowns[end++] = dof->unknown[t];
            }
    }
    pattern->unknowns[end++] = (uint32_t)load_factor_index(body);
    pattern->start[e + 1] = end;
    for (size_t i = 0; i < geometric_corners(element); i++)
        pattern->centres[e] =
            point_moved(pattern->centres[e], 1 / (double)geometric_corners(element),
                        body->spec.mesh->nodes[element->cell->nodes[i]]);
}

static bsc_status list_blocks(Pool *pool, Pool *scratch, Discretisation *body, Error *error) {
    const size_t count = body->element_count;
    size_t values = 0, terms = count;
    for (const Element *element = body->elements; element < body->elements + count; element++)
        for (size_t local = 0; local < element_order(element); local++, values++)
            terms += element_dof(body, element, local)->count;
    body->pattern = (BlockPattern){body->order,
                                   count,
                                   NEW(pool, size_t, count + 1),
                                   NEW(pool, uint32_t, terms),
                                   NEW(pool, Vector3, count),
                                   body_dimension(body)};
    uint32_t *unknowns = NEW(pool, uint32_t, values);
    size_t *seen_in = NEW(scratch, size_t, body->order);
    if (pool->failed || !seen_in)
        return NO_MEMORY(error);
    for (size_t e = 0; e < count; unknowns += element_order(&body->elements[e++])) {
        body->elements[e].unknowns = unknowns;
        list_block(body, e, seen_in);
        if (block_order(&body->pattern, e) > MAX_BLOCK_ORDER)
            return BAD_INPUT_AT(error, body->spec.location, "element %zu is on too many platens",
                                body->elements[e].cell->tag);
    }
    return BSC_OK;
}

bsc_status bsc_discretise(Pool *pool, const DiscretisationSpec *spec, Discretisation *body,
                          Error *error) {
    *body = (Discretisation){.spec = *spec,
                             .node_count = spec->mesh->node_count,
                             .elements = NEW(pool, Element, bsc_mesh_element_count(spec->mesh))};
    Pool *scratch = bsc_pool_child(pool);
    size_t *region_of = scratch ? NEW(scratch, size_t, spec->mesh->cell_count) : NULL;
    if (pool->failed || !region_of)
        return NO_MEMORY(error);
    TRY(assign_regions(spec, region_of, error));
    TRY(list_elements(body, region_of, error));
    body->points = NEW(pool, GaussPoint, body->point_count);
    const Element **kinds = NEW(pool, const Element *,
                                3 * bsc_shapes().count); /* with ε̄ on no node, one or all corners */
    TRY(POOL_STATUS(pool, error));
    give_bases(pool, body, kinds);
    TRY(POOL_STATUS(pool, error));
    TRY(list_sets(pool, body, error));
    body->geometry = spec->element_type->place_points(pool, body);
    TRY(POOL_STATUS(pool, error));
    TRY(bsc_constrain(pool, scratch, body, error));
    TRY(list_blocks(pool, scratch, body, error));
    bsc_pool_release(scratch);
    return BSC_OK;
}
