/* `form` at the limit of fine meshes: an analysis on a mesh of its own choice, and a second with
 * every element halved, which starts from the first's points. */
#include "study/adapt/converge.h"
#include "study/form/form.h"

#include <math.h>

typedef struct {
    Instance *instance;
    const Options *options;
    Options unseen; /* for the coarser mesh, whose pictures and arrays nobody sees */
    AnalysisRecorder record;
    Analysis coarse;
    bool has_coarse;
} FormConvergence;

bsc_status bsc_analyse_by(AnalysisPlan plan, Instance *instance, const Options *options,
                          const Analysis *earlier, Analysis *analysis) {
    if (plan.history)
        return bsc_analyse_on_own_mesh(instance, options, earlier, plan.history, analysis);
    return (plan.start ? bsc_reanalyse : bsc_analyse)(instance, options, earlier, analysis);
}

static bsc_status analyse(AnalysisPlan plan, Instance *instance, const Options *options,
                          Analysis *analysis) {
    return *options->form.solve ? bsc_solve_for_target(plan, instance, options, analysis)
                                : bsc_analyse_by(plan, instance, options, plan.start, analysis);
}

/* Under --solve both meshes have the target β, so the change is in the value that gives it. */
static double change_at_one_value(const Analysis *coarse, const Analysis *fine) {
    const double step = coarse->solved_rate * (fine->solved - coarse->solved);
    return fine->beta - coarse->beta - (isfinite(step) ? step : coarse->indicated);
}

static bsc_status answer_halved(Pool *scratch, FormConvergence *self, MeshHistory *history,
                                MeshPair *pair) {
    Instance *instance = NULL;
    Analysis fine;
    TRY(bsc_instance_halved(scratch, self->coarse.instance, history, &instance));
    TRY(analyse((AnalysisPlan){&self->coarse, NULL}, instance, self->options, &fine));
    fine.earlier_evaluations += self->coarse.earlier_evaluations + self->coarse.space.evaluations;
    fine.earlier_gradients += self->coarse.earlier_gradients + self->coarse.space.gradients;
    pair->elements = fine.instance->model->element_count;
    pair->value = fine.beta;
    pair->noise = fine.space.is_level ? fine.space.level_error : 0;
    pair->change = change_at_one_value(&self->coarse, &fine);
    return self->record(&fine, pair->fine);
}

static bsc_status answer(void *convergence, MeshHistory *history, MeshPair *pair) {
    FormConvergence *self = convergence;
    const Analysis before = self->coarse;
    Pool scratch = {0};
    TRY(analyse((AnalysisPlan){self->has_coarse ? &before : NULL, history}, self->instance,
                &self->unseen, &self->coarse));
    self->has_coarse = true;
    pair->indicated = self->coarse.indicated;
    pair->per_peak = self->coarse.per_peak;
    TRY(self->record(&self->coarse, pair->coarse));
    const bsc_status status = answer_halved(&scratch, self, history, pair);
    bsc_pool_release(&scratch);
    return status;
}

bsc_status bsc_converge_form(Instance *instance, const Options *options, AnalysisRecorder record,
                             Record *result) {
    FormConvergence self = {instance, options, *options, record, {0}, false};
    size_t slot = 0;
    self.unseen.output[0] = '\0';
    self.unseen.form.dv_ds = false;
    TRY(bsc_converge(instance, (ConvergenceGoal){&self, "β", true, answer}, result));
    if (!*options->form.solve)
        return BSC_OK;
    TRY(bsc_solved_slot(instance, options, &slot));
    instance->scope.slots[slot] = bsc_record_number_at(result, "solved.value");
    if (isfinite(1 / self.coarse.solved_rate))
        bsc_record_number(bsc_record_map(result, "solved"), "error",
                          bsc_record_number_at(result, "discretization.beta_error") /
                              fabs(self.coarse.solved_rate));
    return BSC_OK;
}
