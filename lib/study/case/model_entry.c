/* What the expressions of a model depend on. */
#include "study/case/model_entry.h"

static bool selection_names(const Selection *selection, size_t slot) {
    return any_names(2, selection->ranges[ALONG_X], slot) ||
           any_names(2, selection->ranges[ALONG_Y], slot) ||
           any_names(2, selection->ranges[ALONG_Z], slot);
}

bool bsc_body_names(const ModelEntry *entry, size_t slot) {
    bool named =
        any_names(1, &entry->thickness, slot) || any_names(1, &entry->extrusion, slot) ||
        any_names(1, &entry->reference_force, slot) ||
        any_names(DIMENSION_COUNT - SIZE_LENGTH, entry->specimen.dimensions + SIZE_LENGTH, slot) ||
        (entry->gauge &&
         (selection_names(&entry->gauge->from, slot) || selection_names(&entry->gauge->to, slot)));
    for (size_t b = 0; b < entry->boundary_count; b++)
        named = named || any_names(AXES, entry->boundaries[b].displacement, slot) ||
                selection_names(&entry->boundaries[b].where, slot);
    return named;
}

bool bsc_mesh_sizes_name(const ModelEntry *entry, size_t slot) {
    return any_names(1, &entry->refine, slot) || any_names(1, &entry->layers, slot) ||
           any_names(SIZE_LENGTH, entry->specimen.dimensions, slot);
}

bool bsc_materials_name(const ModelEntry *entry, size_t slot) {
    for (size_t r = 0; r < entry->region_count; r++)
        if (any_names(MAX_PARAMETERS, entry->materials[r].parameters, slot))
            return true;
    return false;
}
