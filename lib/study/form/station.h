/* A station is one mode that is analysed, on a mesh of its own, to stand for those that are like
 * it. */
#ifndef BSC_STUDY_FORM_STATION_H
#define BSC_STUDY_FORM_STATION_H

#include "reliability/system/envelope.h"
#include "study/form/form.h"
#include "study/form/survey.h"

typedef struct {
    Spot spot;
    Vector3 held;     /* the direction along which the mode may not move; zero if it is free */
    size_t field;     /* that governs it */
    double weakening; /* the sign of a change of that field that weakens the body */
    Analysis analysis;
    const double *constraint_normal;
    /* Of the field's gradient: its centre, its standard deviation along the spot, and the centre's
     * depth behind a side. */
    bool has_place;
    Vector3 centre;
    double spread, depth;
    ModeFamily family; /* but for its shared part */
    /* Its rates with the size and with the last other parameter, once their `beta` is not 0. */
    ModeFamily family_rates[2];
} Station;

/* Takes the governing field, the centre and the family from one of the analysis's β-points. */
bsc_status bsc_station_measure(Station *station, BetaPoint *point);

/* Finds the mode of a station that has its spot, its field and its weakening, starting from the
 * mesh of `nearest`. `is_mode` is false if the body fails elsewhere, or further than `reach`. */
bsc_status bsc_station_find(const Analysis *nearest, double reach, MeshHistory *history,
                            Station *station, bool *is_mode);

/* The same mode with the settings and the halvings of `like`. With a history, its mesh is chosen
 * again. */
bsc_status bsc_station_follow(const Instance *like, const Options *options, const Station *earlier,
                              MeshHistory *history, Station *station);

#endif
