/* Evaluates samples, accumulates their sums, and packs batches for other processes and for
 * checkpoints. The order of the packed fields is a stored format. */
#include "reliability/sampling/sampling_run.h"

#include "core/number.h"

#include <math.h>

/* Upper bounds are at 95 % confidence. */
static const double SIGNIFICANCE = 0.05;

bsc_status bsc_sampler_prepare(Pool *pool, Sampler *sampler) {
    const FieldSampler *field_sampler = sampler->field_sampler;
    const size_t n = field_sampler->joint->count;
    sampler->workspaces = NEW(pool, Workspace, sampler->scheduler->threads);
    for (size_t worker = 0; worker < sampler->scheduler->threads && !pool->failed; worker++) {
        /* One aligned block for each thread, against false sharing. */
        double *block = bsc_pool_aligned(
            pool, 2 * field_sampler->normals + field_sampler->work + 3 * n, sizeof *block);
        if (block) {
            double *c = block + 2 * field_sampler->normals;
            sampler->workspaces[worker] = (Workspace){.xi = block,
                                                      .trial = block + field_sampler->normals,
                                                      .c = c,
                                                      .v = c + n,
                                                      .slope = c + 2 * n,
                                                      .work = c + 3 * n};
        }
    }
    return POOL_STATUS(pool, sampler->error);
}

/* The pairwise update of mean and variance (Chan, Golub and LeVeque 1979), with weights. */
static void add_scatter(Scatter *sum, Scatter more) {
    if (more.weight == 0)
        return;
    const double weight = sum->weight + more.weight, step = more.mean - sum->mean;
    sum->squares += more.squares + square(step) * sum->weight * (more.weight / weight);
    sum->mean += step * (more.weight / weight);
    sum->weight = weight;
}

void bsc_accumulator_add(Accumulator *sum, const Accumulator *more) {
    sum->samples += more->samples;
    sum->failures += more->failures;
    sum->zeros += more->zeros;
    sum->lost += more->lost;
    sum->retried += more->retried;
    sum->sum += more->sum;
    sum->squares += more->squares;
    sum->largest = fmax(sum->largest, more->largest);
    sum->zero_weight += more->zero_weight;
    sum->lost_weight += more->lost_weight;
    add_scatter(&sum->z, more->z);
}

static void count_response(Accumulator *accumulator, const SampleResponse *response) {
    const bool lost = isnan(response->z), failed = response->z < 0, zero = response->z == 0;
    const double term = failed ? response->weight : 0;
    bsc_accumulator_add(accumulator,
                        &(Accumulator){.samples = 1,
                                       .failures = failed,
                                       .zeros = zero,
                                       .lost = lost,
                                       .retried = response->remarks & RETRIED,
                                       .sum = term,
                                       .squares = square(term),
                                       .largest = term,
                                       .zero_weight = zero ? response->weight : 0,
                                       .lost_weight = lost ? response->weight : 0,
                                       .z = {lost ? 0 : response->weight, response->z, 0}});
}

static bsc_status respond(const Sampler *sampler, WorkItem *item, const double *xi,
                          SampleResponse *response) {
    const Workspace *workspace = &sampler->workspaces[item->worker];
    bsc_realise(sampler->field_sampler, xi, workspace->work, workspace->c);
    if (!bsc_joint_map(sampler->field_sampler->joint, workspace->c, workspace->v, workspace->slope))
        return NO_ANSWER(&item->error, "a value is too far out in its distribution's tail");
    TRY(sampler->respond(sampler->self, item->worker, workspace->v, response, &item->error));
    return isnan(response->z) ? NO_ANSWER(&item->error, "the limit state is not a number") : BSC_OK;
}

bsc_status bsc_batch_run(BatchWriter *writer, const double *xi, SampleResponse *response) {
    bool answered = false;
    ATTEMPT(answered, respond(writer->sampler, writer->item, xi, response));
    if (!answered) {
        response->z = NAN;
        if (writer->accumulator.lost == 0)
            writer->first_loss = writer->item->error;
    }
    count_response(&writer->accumulator, response);
    return BSC_OK;
}

static void pack_accumulator(ByteBuffer *buffer, const Accumulator *accumulator) {
    bsc_pack_count(buffer, accumulator->samples);
    bsc_pack_count(buffer, accumulator->failures);
    bsc_pack_count(buffer, accumulator->lost);
    bsc_pack_count(buffer, accumulator->retried);
    PACK(buffer, accumulator->sum);
    PACK(buffer, accumulator->squares);
    PACK(buffer, accumulator->largest);
    PACK(buffer, accumulator->lost_weight);
    PACK(buffer, accumulator->z.weight);
    PACK(buffer, accumulator->z.mean);
    PACK(buffer, accumulator->z.squares);
}

static bool unpack_accumulator(Bytes *from, Accumulator *accumulator) {
    *accumulator = (Accumulator){0};
    return bsc_unpack_count(from, &accumulator->samples) &&
           bsc_unpack_count(from, &accumulator->failures) &&
           bsc_unpack_count(from, &accumulator->lost) &&
           bsc_unpack_count(from, &accumulator->retried) && UNPACK(from, accumulator->sum) &&
           UNPACK(from, accumulator->squares) && UNPACK(from, accumulator->largest) &&
           UNPACK(from, accumulator->lost_weight) && UNPACK(from, accumulator->z.weight) &&
           UNPACK(from, accumulator->z.mean) && UNPACK(from, accumulator->z.squares);
}

/* Format 1 stores responses end to end, each with this many observed values. A later value follows
 * its response only if it is not 0, and a bit of the stored remarks says so. */
enum { FIRST_OBSERVED = 3 };
_Static_assert(OBSERVED_COUNT == FIRST_OBSERVED + 1, "store the further observed values");
static const uint64_t HAS_LATER_VALUE = (uint64_t)1 << 63;

void bsc_response_pack(ByteBuffer *buffer, const SampleResponse *response) {
    const double later = response->observed[FIRST_OBSERVED];
    const uint64_t remarks = response->remarks | (later != 0 ? HAS_LATER_VALUE : 0);
    PACK(buffer, response->z);
    bsc_pack(buffer, response->observed, FIRST_OBSERVED * sizeof(double));
    PACK(buffer, response->weight);
    PACK(buffer, remarks);
    if (later != 0)
        PACK(buffer, later);
}

bool bsc_response_unpack(Bytes *from, SampleResponse *response) {
    *response = (SampleResponse){0};
    const bool whole = UNPACK(from, response->z) &&
                       bsc_unpack(from, response->observed, FIRST_OBSERVED * sizeof(double)) &&
                       UNPACK(from, response->weight) && UNPACK(from, response->remarks);
    const bool has_later = response->remarks & HAS_LATER_VALUE;
    response->remarks &= ~HAS_LATER_VALUE;
    return whole && (!has_later || UNPACK(from, response->observed[FIRST_OBSERVED]));
}

void bsc_batch_pack(BatchWriter *writer) {
    WorkItem *item = writer->item;
    item->doubtful = writer->sampler->expensive && writer->accumulator.lost > 0;
    pack_accumulator(&item->result, &writer->accumulator);
    bsc_pack_text(&item->result, writer->first_loss.message);
    bsc_pack_sized(&item->result, writer->responses.bytes, writer->responses.size);
    bsc_pack_count(&item->result, writer->accumulator.zeros);
    PACK(&item->result, writer->accumulator.zero_weight);
}

/* A batch that release 0.1.0 saved ends before these. */
static bool unpack_zeros(Bytes *from, Batch *batch) {
    Accumulator *accumulator = &batch->accumulator;
    batch->lacks_zeros = from->size == 0;
    return batch->lacks_zeros ||
           (bsc_unpack_count(from, &accumulator->zeros) && UNPACK(from, accumulator->zero_weight));
}

bsc_status bsc_batch_unpack(Bytes from, Batch *batch, Error *error) {
    const bool whole = unpack_accumulator(&from, &batch->accumulator) &&
                       bsc_unpack_text(&from, &batch->first_loss) &&
                       bsc_unpack_sized(&from, &batch->responses) && unpack_zeros(&from, batch);
    return whole ? BSC_OK : DAMAGED_BUFFER(error);
}

void bsc_estimate_count(PfEstimate *estimate, const Batch *batch) {
    if (estimate->lost == 0 && batch->accumulator.lost > 0)
        bsc_error_set(&estimate->first_loss, "%s", batch->first_loss);
    estimate->samples += batch->accumulator.samples;
    estimate->zeros += batch->accumulator.zeros;
    estimate->lacks_zeros |= batch->lacks_zeros;
    estimate->lost += batch->accumulator.lost;
    estimate->retried += batch->accumulator.retried;
}

double bsc_zero_failure_bound(double trials) {
    return -expm1(log(SIGNIFICANCE) / trials);
}
