#include "reliability/sampling_run.h"

#include "core/number.h"

#include <math.h>

bsc_status bsc_sampler_prepare(Pool *pool, Sampler *sampler) {
    const Realiser *realiser = sampler->realiser;
    const size_t n = realiser->joint->count;
    sampler->benches = NEW(pool, Bench, sampler->crew->threads);
    for (size_t worker = 0; worker < sampler->crew->threads && !pool->failed; worker++) {
        /* In one piece, with a cache line to spare between threads. */
        double *room =
            bsc_pool_aligned(pool, 2 * realiser->normals + realiser->work + 3 * n, sizeof *room);
        if (room) {
            double *c = room + 2 * realiser->normals;
            sampler->benches[worker] = (Bench){.xi = room,
                                               .trial = room + realiser->normals,
                                               .c = c,
                                               .v = c + n,
                                               .slope = c + 2 * n,
                                               .work = c + 3 * n};
        }
    }
    return POOL_STATUS(pool, sampler->error);
}

static void add_scatter(Scatter *sum, Scatter more) {
    if (more.weight == 0)
        return;
    const double weight = sum->weight + more.weight, step = more.mean - sum->mean;
    sum->squares += more.squares + square(step) * sum->weight * (more.weight / weight);
    sum->mean += step * (more.weight / weight);
    sum->weight = weight;
}

void bsc_tally_add(Tally *sum, const Tally *more) {
    sum->samples += more->samples;
    sum->failures += more->failures;
    sum->lost += more->lost;
    sum->retried += more->retried;
    sum->sum += more->sum;
    sum->squares += more->squares;
    sum->largest = fmax(sum->largest, more->largest);
    sum->lost_weight += more->lost_weight;
    add_scatter(&sum->z, more->z);
}

static void count_response(Tally *tally, const Response *response) {
    const bool lost = isnan(response->z), failed = response->z < 0;
    const double term = failed ? response->weight : 0;
    bsc_tally_add(tally, &(Tally){.samples = 1,
                                  .failures = failed,
                                  .lost = lost,
                                  .retried = response->remarks & RETRIED,
                                  .sum = term,
                                  .squares = square(term),
                                  .largest = term,
                                  .lost_weight = lost ? response->weight : 0,
                                  .z = {lost ? 0 : response->weight, response->z, 0}});
}

static bsc_status respond(const Sampler *sampler, Piece *piece, const double *xi,
                          Response *response) {
    const Bench *bench = &sampler->benches[piece->worker];
    bsc_realise(sampler->realiser, xi, bench->work, bench->c);
    if (!bsc_joint_map(sampler->realiser->joint, bench->c, bench->v, bench->slope))
        return NO_ANSWER(&piece->error, "a value is too far out in its distribution's tail");
    TRY(sampler->respond(sampler->self, piece->worker, bench->v, response, &piece->error));
    return isnan(response->z) ? NO_ANSWER(&piece->error, "the limit state is not a number")
                              : BSC_OK;
}

bsc_status bsc_batch_run(Worksheet *sheet, const double *xi, Response *response) {
    bool answered = false;
    ATTEMPT(answered, respond(sheet->sampler, sheet->piece, xi, response));
    if (!answered) {
        response->z = NAN;
        if (sheet->tally.lost == 0)
            sheet->first_loss = sheet->piece->error;
    }
    count_response(&sheet->tally, response);
    return BSC_OK;
}

void bsc_batch_pack(Worksheet *sheet) {
    Piece *piece = sheet->piece;
    piece->doubtful = sheet->sampler->costly && sheet->tally.lost > 0;
    PACK(&piece->result, sheet->tally);
    bsc_pack_text(&piece->result, sheet->first_loss.message);
    bsc_pack_sized(&piece->result, sheet->responses.bytes, sheet->responses.size);
}

bsc_status bsc_batch_unpack(Bytes from, Batch *batch, Error *error) {
    const bool whole = UNPACK(&from, batch->tally) && bsc_unpack_text(&from, &batch->first_loss) &&
                       bsc_unpack_sized(&from, &batch->responses);
    return whole ? BSC_OK : DAMAGED_PARCEL(error);
}

void bsc_estimate_count(Estimate *estimate, const Batch *batch) {
    if (estimate->lost == 0 && batch->tally.lost > 0)
        bsc_error_set(&estimate->first_loss, "%s", batch->first_loss);
    estimate->samples += batch->tally.samples;
    estimate->lost += batch->tally.lost;
    estimate->retried += batch->tally.retried;
}

double bsc_unseen_bound(double trials) {
    return -expm1(log(0.05) / trials);
}
