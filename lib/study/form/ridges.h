/* A body that can break anywhere along a line or over an area, as a few stations and the places
 * that each stands for.  */
#ifndef BSC_STUDY_FORM_RIDGES_H
#define BSC_STUDY_FORM_RIDGES_H

#include "study/form/station.h"

struct Ridges {
    size_t count, point_count; /* the first stations are β-points of the analysis itself */
    size_t nearest;     /* the one with the least β; a halved mesh keeps that of the mesh before */
    bool changes_shape; /* some mode does, at a slightly larger size */
    Station *stations;
    ModeFamily families[MAX_MODE_FAMILIES];
    Meshing survey_mesh;
    Envelope envelope;
    EnvelopeValue value;
};

/* Gives the analysis its ridges and their β, unless its places of failure are all separate.
 * `earlier` is NULL, or ridges whose stations are to be followed. With no history their meshes
 * stay, but for the halvings of the analysis's own. */
bsc_status bsc_add_ridges(Analysis *analysis, const Ridges *earlier, MeshHistory *history);

/* ridge_rates.c. As bsc_governing_rates. */
bsc_status bsc_ridge_rates(Analysis *analysis, size_t slot, bool rough, SystemRates *rates);

/* How many independent modes like a station's would add as much to P as all that it stands for. */
double bsc_station_places(const Ridges *ridges, size_t k);

/* Sets a family's shared part, for stations in the order of `ridges`. */
ModeFamily bsc_station_family(const Ridges *ridges, const Station *station, const BetaPoint *point);

static inline Analysis *station_analysis(Analysis *whole, size_t k) {
    return k < whole->ridges->point_count ? whole : &whole->ridges->stations[k].analysis;
}

static inline BetaPoint *station_point(const Ridges *ridges, size_t k) {
    return ridges->stations[k].analysis.found.points + (k < ridges->point_count ? k : 0);
}

/* The first station that stands for more than itself; or their count. */
static inline size_t first_ridge(const Ridges *ridges) {
    size_t k = 0;
    while (k < ridges->count && ridges->stations[k].spot.kind == AT_TIP)
        k++;
    return k;
}

/* Whether a station at one spot could stand for the other. */
bool bsc_are_alike(const Ridges *ridges, const Spot *a, const Spot *b);

/* Whether a station's mode is at a corner, and so weaker than those of the side that ends there. */
bool bsc_is_at_end(const Survey *survey, const Station *station, const Spot *side);

/* Adds to the stations that the β-points have given. */
bsc_status bsc_find_stations(Analysis *analysis, const Survey *survey, MeshHistory *history,
                             Ridges *ridges);

#endif
