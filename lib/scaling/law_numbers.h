/* The numbers that laws of strength take, each under one name wherever it is used. */
#ifndef BSC_SCALING_LAW_NUMBERS_H
#define BSC_SCALING_LAW_NUMBERS_H

#include "core/choice.h"
#include "scaling/simplex_field.h"
#include "scaling/volume.h"

typedef enum {
    LAW_F_INF,
    LAW_DB,
    LAW_LP,
    LAW_ETA_P,
    LAW_LS,
    LAW_LCH,
    LAW_STRENGTH0,
    LAW_D0,
    LAW_FRACTURE_ENERGY,
    LAW_CF,
    LAW_R,
    LAW_REFERENCE_STRENGTH,
    LAW_SCALE_LENGTH,
    LAW_MEAN,
    LAW_COV,
    LAW_SHAPE,
    LAW_SCALE,
    LAW_LOCATION,
    LAW_MU,
    LAW_SIGMA,
    LAW_DIMENSIONS,
    LAW_MODULUS,
    LAW_GRAFT_PROBABILITY,
    LAW_LINKS,
    LAW_YOUNG,
    LAW_G0,
    LAW_G0_SLOPE,
    LAW_LAMBDA,
    LAW_DBAR,
    LAW_REFERENCE_VOLUME,
    LAW_TESTED_SIZE,
    LAW_SLENDERNESS,
    LAW_WIDTH,
    LAW_SHEAR_SHARE,
    LAW_STRESS_SHARE,
    LAW_AGGREGATE_SIZE,
    LAW_SCATTER_EXPONENT,
    LAW_COMPRESSIVE_STRENGTH,
    LAW_W0,
    LAW_REFERENCE_COV,
    LAW_MODULUS_COV,
    LAW_RVE_SIZE,
    LAW_STRAIN_FACTOR,
    LAW_NUMBER_COUNT
} LawNumber;

typedef uint64_t LawSet;

#define LAW_BIT(number) ((LawSet)1 << (number))

typedef struct {
    const char *name;
    double least, most; /* least < value ≤ most, or 0 if `may_be_zero` */
    bool may_be_zero;
    double standard;   /* its value where it is optional and not given; 0 for none */
    const char *usual; /* a customary value to suggest for --fix, or NULL */
} LawNumberSpec;

extern const LawNumberSpec bsc_law_number_specs[LAW_NUMBER_COUNT];

typedef struct {
    LawSet given;
    double of[LAW_NUMBER_COUNT];
    /* A volume law's body: a prism under this loading, or else a field that is drawn at
     * `field_size` and has the thickness LAW_WIDTH, which is 1 for a solid. */
    bool has_loading, from_end;
    Loading loading;
    const SimplexField *field;
    double field_size;
} LawNumbers;

static inline bool in_set(LawSet set, LawNumber number) {
    return (set & LAW_BIT(number)) != 0;
}

static inline bool has_number(const LawNumbers *numbers, LawNumber number) {
    return in_set(numbers->given, number);
}

static inline void put_number(LawNumbers *numbers, LawNumber number, double value) {
    numbers->given |= LAW_BIT(number);
    numbers->of[number] = value;
}

/* Refuses a value that the number cannot have. */
bsc_status bsc_law_number_check(LawNumber number, double value, Error *error);

/* The names in the set, and NULL for the others. */
void bsc_law_number_names(LawSet set, const char *names[LAW_NUMBER_COUNT]);

/* Appends them with commas between. */
void bsc_append_law_numbers(Error *text, LawSet set);

#endif
