#include "linalg/dense.h"
#include "mechanics/fem/element.h"
#include "mechanics/fixture.h"
#include "mechanics/solve/equilibrium.h"

/* A bar of section 1 whose middle is the group `weak`. It cannot bend.  */
static Instance *bar(const char *dimensions, const char *common, const char *sound,
                     const char *weak, double drop) {
    return fixture_instance(fixture_read(bsc_pool_print(
                                pool,
                                "model:\n"
                                "  specimen: {type: bar, width: 0.5, %s}\n"
                                "  supports: [{group: left, fix: x}, {at: {y: -0.25}, fix: y}]\n"
                                "  platens: [{group: right, fix: [y, rotation], force: [1, 0]}]\n"
                                "  plane: stress\n"
                                "  thickness: 2\n"
                                "  materials: {concrete: {%s, %s}, weak: {%s, %s}}\n"
                                "  path: {drop: %g}\n",
                                dimensions, common, sound, common, weak, drop)),
                            1);
}

static double load_at(const Model *model, size_t step) {
    return model->type->path_point(model, step).load;
}

static double gauge_at(const Model *model, size_t step) {
    return model->type->path_point(model, step).opening;
}

/* The state at a given opening, by the secant method on the control of the step that passes it. */
static PathState state_at_gauge(Model *model, double opening) {
    size_t k = 1;
    while (k + 1 < model->path.step_count && gauge_at(model, k) < opening)
        k++;
    const Step *step = &continuum_of(model)->path.steps[k];
    const size_t n = continuum_of(model)->body.order, point = step->control.points[0];
    PathState state;
    REQUIRE_OK(bsc_state_init(pool, &continuum_of(model)->body, &state, error));
    bsc_copy(n, step->x, state.x);
    bsc_body_nonlocal(&continuum_of(model)->body, state.x, state.nonlocal);
    PathConstraint constraint = {point, state.nonlocal[point], false};
    for (int i = 0; i < 8; i++) {
        REQUIRE_OK(bsc_equilibrium(&continuum_of(model)->tangent, step->history, constraint, EXACT,
                                   &state, error));
        const double advance = (opening - bsc_dot(n, continuum_of(model)->body.gauge, state.x)) /
                               bsc_dot(n, continuum_of(model)->body.gauge, state.direction);
        constraint.target += advance;
        bsc_axpy(n, advance, state.direction, state.x);
    }
    return state;
}

/* Peerlings, de Borst, Brekelmans and de Vree (1996). A tenth less area is a tenth less stiffness.
 * The load levels off and never falls, so the path is used whether or not it is said to have a
 * peak. */
TEST(peerlings_bar_against_its_closed_form) {
    const Instance *instance =
        bar("length: 100, weak_length: 10, element_size: 0.5",
            "law: gradient-damage, poisson: 0, kappa0: 1e-4, length: sqrt(2), "
            "softening: {type: exponential, a: 0, b: 0}, equivalent_strain: {type: rankine}",
            "young: 20000", "young: 18000", 0.05);
    Model *model = instance->model;
    bsc_model_peak(model, instance->means, &(double){0}, error);
    CHECK(continuum_of(model)->path.drop < 1e-4);
    const PathState state = state_at_gauge(model, 0.05);
    double zone = 0, largest = 0;
    for (size_t g = 0; g < continuum_of(model)->body.point_count; g++)
        zone += state.nonlocal[g] > 1e-4 ? continuum_of(model)->body.points[g].weight : 0;
    for (size_t i = 0; i < continuum_of(model)->body.order; i++)
        largest = fmax(largest, continuum_of(model)->body.nonlocal[i] ? state.x[i] : 0);
    CHECK_RELATIVE(state.load, 1.864106, 1e-4);
    CHECK_RELATIVE(largest, 3.384597e-3, 1e-3);
    CHECK_NEAR(zone, 36.46916, 0.25);
}

/* OOFEM 3.0 on the same mesh, at a force of 5500 λ. */
TEST(plate_against_oofem) {
    const Instance *instance = fixture_instance(fixture_read_file("examples/plate/plate.yaml"), 1);
    Model *model = instance->model;
    fixture_peak(instance, instance->means);
    CHECK_RELATIVE(gauge_at(model, 0) / (5500 * load_at(model, 0)), 2.2393068e-6, 1e-6);
    CHECK_RELATIVE(5500 * state_at_gauge(model, 0.015).load, 6225.2694, 2e-5);
    CHECK_RELATIVE(5500 * state_at_gauge(model, 0.030).load, 7526.7858, 2e-5);
}

/* A long bar gives back more length than its crack opens. Nothing in the tracer knows the gauge. */
TEST(snap_back_is_traced_with_no_gauge) {
    const Instance *instance =
        bar("length: 4000, weak_length: 8, element_size: 2, fine_width: 80, coarsest_size: 100",
            "law: gradient-damage, young: 20000, poisson: 0, length: 4, "
            "softening: {type: exponential, a: 1, b: 1000}, equivalent_strain: {type: rankine}",
            "kappa0: 1e-4", "kappa0: 0.9e-4", 0.9);
    Model *model = instance->model;
    double *elongation =
        COPY(pool, double, continuum_of(model)->body.gauge, continuum_of(model)->body.order);
    bsc_zero(continuum_of(model)->body.order, continuum_of(model)->body.gauge);
    const double peak = fixture_peak(instance, instance->means);
    const Path *path = &continuum_of(model)->path;
    const Step *top = &path->steps[path->peak_step], *last = &path->steps[path->step_count - 1];
    CHECK(peak > 1.8 && peak < 2);
    CHECK(path->drop >= 0.9);
    CHECK(bsc_dot(continuum_of(model)->body.order, elongation, last->x) <
          0.5 * bsc_dot(continuum_of(model)->body.order, elongation, top->x));
    for (size_t k = path->peak_step + 1; k < path->step_count; k++)
        CHECK(load_at(model, k) < load_at(model, k - 1));
}

/* The work done on the bar, less what it would give back on unloading. */
static double dissipated(const Model *model) {
    double work = 0, load = 0, opening = 0;
    for (size_t k = 0; k < model->path.step_count; k++) {
        work += (load + load_at(model, k)) / 2 * (gauge_at(model, k) - opening);
        load = load_at(model, k);
        opening = gauge_at(model, k);
    }
    return work - load * opening / 2;
}

TEST(crack_band_dissipates_the_fracture_energy_on_three_meshes) {
    static const char *const softenings[] = {"linear", "exponential"};
    for (size_t k = 0; k < (size_t)3 * ELEMENT_KINDS * 2; k++) {
        const double size = 0.5 * (double)(1 << k % 3);
        const Instance *instance =
            bar(bsc_pool_print(pool, "length: 6, weak_length: %g, element_size: %g, element: %s",
                               size, size, fixture_elements[k / 6]),
                bsc_pool_print(pool,
                               "law: crack-band, young: 30000, poisson: 0, fracture_energy: 0.08, "
                               "softening: {type: %s}, equivalent_strain: {type: rankine}",
                               softenings[k / 3 % 2]),
                "kappa0: 1.1e-4", "kappa0: 1e-4", 0.999);
        instance->model->options.cautious = true; /* many steps, for the trapezoidal rule */
        CHECK_RELATIVE(fixture_peak(instance, instance->means), 3.0, 1e-5);
        CHECK_RELATIVE(dissipated(instance->model), 0.08, 0.01);
    }
}

TEST(iterative_solver_against_the_direct_one) {
    for (size_t k = 0; k < LAW_KINDS; k++) {
        const Case *problem = fixture_case(fixture_beam("quad8"), fixture_laws[k]);
        const Instance *fast = fixture_instance(problem, 2), *plain = fixture_instance(problem, 2);
        const double *v = fixture_scatter(fast, 2);
        double rates[2] = {0};
        plain->problem->model->resources.solver = &bsc_direct_solver;
        CHECK_NEAR(fixture_peak(fast, v) / fixture_peak(plain, v), 1, 3e-6);
        REQUIRE_OK(bsc_model_size_rate(fast->model, NULL, &rates[0], error));
        REQUIRE_OK(bsc_model_size_rate(plain->model, NULL, &rates[1], error));
        CHECK_RELATIVE(rates[0], rates[1], 1e-3);
    }
}

TEST(with_no_warm_start_a_peak_repeats_to_the_bit) {
    const Instance *instance =
        fixture_instance(fixture_case(fixture_beam("quad8"), fixture_laws[0]), 1);
    const double *v = fixture_scatter(instance, 2), first = fixture_peak(instance, v);
    fixture_peak(instance, fixture_scatter(instance, 2));
    instance->model->type->forget(instance->model);
    CHECK(fixture_peak(instance, v) == first);
}

TEST(a_warm_start_finds_the_peak_of_the_whole_path) {
    const Case *problem = fixture_case(fixture_beam("quad8"), fixture_laws[0]);
    const Instance *warm = fixture_instance(problem, 2), *plain = fixture_instance(problem, 2);
    int warm_starts = 0;
    for (int trial = 0; trial < 20; trial++) {
        const double *v = fixture_scatter(warm, 0.2 * trial);
        plain->model->type->forget(plain->model);
        CHECK_NEAR(fixture_peak(warm, v) / fixture_peak(plain, v), 1, 1e-6);
        warm_starts += load_at(warm->model, 1) > 0.97 * warm->model->path.peak;
    }
    CHECK(warm_starts >= 5);
}
