/* The rate of the β of ridges has a local part, Σ (∂β/∂β_k) β′_k over the stations, and a
 * weakest-link part. That comes from the change of their families: mostly of the turns ω, which on
 * the mesh as given grow as s. Those changes are differences to a second analysis of each station.
 */
#include "probability/normal.h"
#include "study/form/ridges.h"

/* The step of the differences of the envelope, in β. */
static const double SMALL_STEP = 1e-3;

/* The second analysis has a parameter that is larger by the first share, or less if that would
 * change a station's β by more than the second number. */
static const double LARGE_STEP = 0.1, LARGEST_CHANGE = 0.2;

/* A station with a smaller ∂β/∂β_k needs no second analysis: its turns grow as s. */
static const double MINOR_WEIGHT = 0.1;

/* A family's numbers go as s, as 1/s or in between. A higher power shows that the second analysis
 * has found a mode of another shape. */
static const double STEADY_RATE = 3;

static double beta_by_station(const Ridges *ridges, size_t k) {
    ModeFamily families[MAX_MODE_FAMILIES];
    for (size_t j = 0; j < ridges->count; j++)
        families[j] = ridges->families[j];
    families[k].beta += SMALL_STEP;
    return (bsc_envelope_value(&ridges->envelope, families).beta - ridges->value.beta) / SMALL_STEP;
}

static bsc_status second_family(Pool *scratch, const Ridges *ridges, size_t k, size_t slot,
                                double step, ModeFamily *family) {
    const Station *station = &ridges->stations[k];
    Instance like = *station->analysis.instance;
    Station second;
    like.pool = scratch;
    like.scope.slots = COPY(scratch, double, like.scope.slots, slot_count(like.problem));
    TRY(POOL_STATUS(scratch, like.error));
    like.scope.slots[slot] += step;
    TRY(bsc_station_follow(&like, station->analysis.options, station, NULL, &second));
    *family = bsc_station_family(ridges, &second, second.analysis.found.points);
    family->log_extent[0] = log(second.spread / station->spread);
    family->log_extent[1] =
        second.depth * station->depth > 0 ? log(second.depth / station->depth) : 0;
    return BSC_OK;
}

static double largest_rate(const ModeFamily *rates) {
    return fmax(fmax(fabs(rates->modulus), fmax(fabs(rates->turn[0]), fabs(rates->turn[1]))),
                fmax(fabs(rates->log_extent[0]), fabs(rates->log_extent[1])));
}

/* The relative rates of the modulus and the turns, and the rate of the shared part. A halved mesh
 * takes those of the mesh before it. */
static bsc_status family_rates(Ridges *ridges, size_t k, size_t slot, bool is_analysed,
                               double beta_rate, ModeFamily *rates) {
    Station *station = &ridges->stations[k];
    const ModeFamily own = ridges->families[k];
    const double value = station->analysis.instance->scope.slots[slot];
    const double step =
        fmin(LARGE_STEP * (value != 0 ? fabs(value) : 1), LARGEST_CHANGE / fabs(beta_rate));
    const double growth = slot == SIZE_SLOT ? 1 / value : 0;
    ModeFamily second = own;
    Pool scratch = {0};
    *rates = (ModeFamily){.turn = {growth, growth}, .log_extent = {-growth, -growth}};
    if (!is_analysed || !isfinite(beta_rate))
        return BSC_OK;
    ModeFamily *known = &station->family_rates[slot != SIZE_SLOT];
    if (meshing_of(station->analysis.instance).plan.halvings > 0 && known->beta != 0) {
        *rates = *known;
        return BSC_OK;
    }
    const bsc_status status = second_family(&scratch, ridges, k, slot, step, &second);
    bsc_pool_release(&scratch);
    TRY(status);
    const double width = slot == SIZE_SLOT ? value * log1p(step / value) : step;
    *known = (ModeFamily){
        1,
        log(second.modulus / own.modulus) / width,
        {log(second.turn[0] / own.turn[0]) / width, log(second.turn[1] / own.turn[1]) / width},
        (second.shared - own.shared) / width,
        {second.log_extent[0] / width, second.log_extent[1] / width}};
    if (slot == SIZE_SLOT && largest_rate(known) * value > STEADY_RATE) {
        ridges->changes_shape = true;
        *known = *rates;
        known->beta = 1;
    }
    *rates = *known;
    return BSC_OK;
}

bsc_status bsc_ridge_rates(Analysis *analysis, size_t slot, bool rough, SystemRates *rates) {
    Ridges *ridges = analysis->ridges;
    const double value = fabs(analysis->instance->scope.slots[slot]);
    const double step = SMALL_STEP * (value > 0 ? value : 1);
    ModeFamily moved[MAX_MODE_FAMILIES];
    *rates = (SystemRates){.of_modes = NEW(analysis->instance->pool, Rates, ridges->count)};
    TRY(POOL_STATUS(analysis->instance->pool, analysis->space.error));
    for (size_t k = ridges->count; k-- > 0;) {
        const double weight = beta_by_station(ridges, k);
        Rates *own = &rates->of_modes[k];
        ModeFamily change;
        TRY(bsc_point_rates(station_analysis(analysis, k), station_point(ridges, k), slot, own));
        rates->rates.deterministic += weight * own->deterministic;
        rates->rates.probabilistic += weight * own->probabilistic;
        TRY(family_rates(ridges, k, slot,
                         !rough && (k == 0 || k >= ridges->point_count) &&
                             ridges->stations[k].has_place && weight > MINOR_WEIGHT,
                         own->deterministic + own->probabilistic, &change));
        moved[k] = ridges->families[k];
        moved[k].modulus *= 1 + step * change.modulus;

        moved[k].shared += step * change.shared;
        for (size_t a = 0; a < 2; a++) {
            moved[k].turn[a] *= 1 + step * change.turn[a];
            moved[k].log_extent[a] += step * change.log_extent[a];
        }
    }
    rates->by_correlation =
        (bsc_envelope_value(&ridges->envelope, moved).beta - ridges->value.beta) / step;
    rates->rates.probabilistic += rates->by_correlation;
    return BSC_OK;
}

/* A station's share of P is its share in ∂P/∂β_k. */
double bsc_station_places(const Ridges *ridges, size_t k) {
    return beta_by_station(ridges, k) * bsc_normal_density(ridges->value.beta) /
           bsc_normal_density(ridges->families[k].beta);
}
