lib_libinternal_la_SOURCES = \
	lib/api/inputs.c lib/api/results.c lib/api/study.c lib/api/study.h lib/api/tests.c \
	lib/core/branches.c lib/core/branches.h lib/core/choice.c lib/core/choice.h \
	lib/core/cluster.h lib/core/crew.c lib/core/crew.h lib/core/error.c lib/core/error.h \
	lib/core/expression.c lib/core/expression.h lib/core/expression_parser.c \
	lib/core/fingerprint.c lib/core/fingerprint.h lib/core/integral.c lib/core/integral.h \
	lib/core/journal.c lib/core/journal.h lib/core/number.c lib/core/number.h \
	lib/core/parcel.c lib/core/parcel.h lib/core/pool.c lib/core/pool.h lib/core/process.c \
	lib/core/process.h lib/core/random.c lib/core/random.h lib/core/record.c lib/core/record.h \
	lib/core/root.c lib/core/root.h lib/core/simd.h lib/io/abaqus.c lib/io/abaqus.h \
	lib/io/abaqus_deck.c lib/io/abaqus_deck.h lib/io/abaqus_groups.c lib/io/abaqus_model.h \
	lib/io/abaqus_sets.c lib/io/axis.c lib/io/axis.h lib/io/case_boundary.c lib/io/case_law.c \
	lib/io/case_law.h lib/io/case_limit.c lib/io/case_material.c lib/io/case_model.c \
	lib/io/case_random.c lib/io/case_reader.c lib/io/case_reader.h lib/io/case_tail.c \
	lib/io/cells.c lib/io/cells.h lib/io/figure.c lib/io/figure.h lib/io/figure_charts.c \
	lib/io/figure_fields.c lib/io/figure_importance.c lib/io/figure_trends.c lib/io/gmsh.c \
	lib/io/gmsh.h lib/io/gmsh2.c lib/io/gmsh4.c lib/io/gmsh_stream.c lib/io/gmsh_stream.h \
	lib/io/item.c lib/io/item.h lib/io/lookup.c lib/io/lookup.h lib/io/markup.c \
	lib/io/markup.h lib/io/mesh_builder.c lib/io/mesh_builder.h lib/io/mesh_edges.c \
	lib/io/mesh_edges.h lib/io/mesh_finish.c lib/io/mesh_reader.c lib/io/mesh_reader.h \
	lib/io/plot.c lib/io/plot.h lib/io/plot_svg.c lib/io/saving.c lib/io/saving.h \
	lib/io/scanner.c lib/io/scanner.h lib/io/svg.c lib/io/svg.h lib/io/table_layout.c \
	lib/io/table_layout.h lib/io/table_reader.c lib/io/table_reader.h lib/io/text.c \
	lib/io/text.h lib/io/write_csv.c lib/io/write_fit.c lib/io/write_fit.h lib/io/write_json.c \
	lib/io/write_report.c lib/io/write_table.c lib/io/write_vtu.c lib/io/writer.c \
	lib/io/writer.h lib/io/yaml_tree.c lib/io/yaml_tree.h lib/linalg/blocks.h \
	lib/linalg/box_tree.c lib/linalg/box_tree.h lib/linalg/dense.c lib/linalg/dense.h \
	lib/linalg/dissection.c lib/linalg/dissection.h lib/linalg/front.c lib/linalg/front.h \
	lib/linalg/gmres.c lib/linalg/gmres.h lib/linalg/kernel_matrix.c \
	lib/linalg/kernel_matrix.h lib/linalg/nonnegative.c lib/linalg/nonnegative.h \
	lib/linalg/sparse.c lib/linalg/sparse.h lib/linalg/substructure.c \
	lib/linalg/substructure.h lib/mechanics/averaging.c lib/mechanics/averaging.h \
	lib/mechanics/body.c lib/mechanics/body.h lib/mechanics/constraints.c \
	lib/mechanics/constraints.h lib/mechanics/element.c lib/mechanics/element.h \
	lib/mechanics/equilibrium.c lib/mechanics/equilibrium.h lib/mechanics/geometry.c \
	lib/mechanics/geometry.h lib/mechanics/grid.c lib/mechanics/grid.h \
	lib/mechanics/jacobian.c lib/mechanics/jacobian.h lib/mechanics/jet.h lib/mechanics/leap.c \
	lib/mechanics/material.c lib/mechanics/material.h lib/mechanics/measure.c \
	lib/mechanics/measure.h lib/mechanics/mesh.c lib/mechanics/mesh.h \
	lib/mechanics/neighbours.c lib/mechanics/neighbours.h lib/mechanics/onset.c \
	lib/mechanics/outline.c lib/mechanics/outline.h lib/mechanics/path.c lib/mechanics/path.h \
	lib/mechanics/peak.c lib/mechanics/pick.c lib/mechanics/pick.h \
	lib/mechanics/preconditioner.c lib/mechanics/preconditioner.h lib/mechanics/reach.c \
	lib/mechanics/reach.h lib/mechanics/refine.c lib/mechanics/refine.h \
	lib/mechanics/relaxation.c lib/mechanics/rigid_motion.c lib/mechanics/sensitivity.c \
	lib/mechanics/sensitivity.h lib/mechanics/shape.c lib/mechanics/shape.h \
	lib/mechanics/softening.c lib/mechanics/softening.h lib/mechanics/specimen.c \
	lib/mechanics/specimen.h lib/mechanics/step.c lib/mechanics/tangent.c \
	lib/mechanics/tangent.h lib/mechanics/tracer.h lib/mechanics/verdict.c \
	lib/probability/bundle.c lib/probability/bundle.h lib/probability/coupling.c \
	lib/probability/coupling.h lib/probability/coupling_matrix.c \
	lib/probability/coupling_matrix.h lib/probability/drift.c lib/probability/drift.h \
	lib/probability/factor.h lib/probability/factor_dense.c lib/probability/factor_grid.c \
	lib/probability/family.c lib/probability/family.h lib/probability/family_elementary.c \
	lib/probability/family_extreme.c lib/probability/family_gamma_beta.c \
	lib/probability/family_truncated.c lib/probability/field.c lib/probability/field.h \
	lib/probability/graft.c lib/probability/graft.h lib/probability/joint.c \
	lib/probability/joint.h lib/probability/marginal.c lib/probability/marginal.h \
	lib/probability/nataf.c lib/probability/nataf.h lib/probability/normal.c \
	lib/probability/normal.h lib/probability/profile.c lib/probability/profile.h \
	lib/probability/realiser.c lib/probability/realiser.h lib/reliability/beta_points.c \
	lib/reliability/beta_points.h lib/reliability/beta_rate.c lib/reliability/beta_rate.h \
	lib/reliability/bounds.c lib/reliability/compass.c lib/reliability/compass.h \
	lib/reliability/convolution.c lib/reliability/convolution.h lib/reliability/corner.c \
	lib/reliability/curvature.c lib/reliability/curvature.h lib/reliability/explore.c \
	lib/reliability/facets.c lib/reliability/facets.h lib/reliability/hlrf.c \
	lib/reliability/hunt.c lib/reliability/hunt.h lib/reliability/ihlrf.c \
	lib/reliability/kink.c lib/reliability/kink.h lib/reliability/limit_state.h \
	lib/reliability/mode_movement.c lib/reliability/mode_rates.c lib/reliability/modes.c \
	lib/reliability/modes.h lib/reliability/multinormal.c lib/reliability/multinormal.h \
	lib/reliability/optimizer.c lib/reliability/optimizer.h lib/reliability/sampling.h \
	lib/reliability/sampling_chains.c lib/reliability/sampling_chains.h \
	lib/reliability/sampling_direct.c lib/reliability/sampling_latin.c \
	lib/reliability/sampling_latin.h lib/reliability/sampling_mixture.c \
	lib/reliability/sampling_run.c lib/reliability/sampling_run.h \
	lib/reliability/sampling_subset.c lib/reliability/search.c lib/reliability/search.h \
	lib/reliability/secant.c lib/reliability/secant.h lib/reliability/smoothed.c \
	lib/reliability/sorm.c lib/reliability/sorm.h lib/reliability/space.c \
	lib/reliability/space.h lib/reliability/subspace_nlopt.c lib/reliability/system.c \
	lib/reliability/system.h lib/reliability/tail_offset.c lib/reliability/tail_offset.h \
	lib/reliability/verify.c lib/reliability/verify.h lib/scaling/descent.c \
	lib/scaling/descent.h lib/scaling/estimate.c lib/scaling/estimate.h lib/scaling/facets.c \
	lib/scaling/facets.h lib/scaling/facets_average.c lib/scaling/fit.c lib/scaling/fit.h \
	lib/scaling/law.c lib/scaling/law.h lib/scaling/law_fit.c lib/scaling/law_fit.h \
	lib/scaling/law_numbers.c lib/scaling/law_numbers.h lib/scaling/law_volume.c \
	lib/scaling/line.h lib/scaling/sample_fit.c lib/scaling/sample_fit.h lib/scaling/table.c \
	lib/scaling/table.h lib/scaling/type2_regression.c lib/scaling/volume.c \
	lib/scaling/volume.h lib/scaling/weibull.c lib/scaling/weibull.h lib/scaling/weibull_fit.c \
	lib/study/calibration.c lib/study/calibration.h lib/study/case.h lib/study/chart.c \
	lib/study/chart.h lib/study/command.c lib/study/command.h lib/study/command_run.c \
	lib/study/crossover.c lib/study/crossover.h lib/study/field_spec.c lib/study/field_spec.h \
	lib/study/fit_distribution.c lib/study/fit_law.c lib/study/fit_record.h lib/study/form.h \
	lib/study/form_analysis.c lib/study/form_inverse.c lib/study/form_modes.c \
	lib/study/form_options.c lib/study/form_options.h lib/study/form_search.c \
	lib/study/form_sensitivities.c lib/study/form_sorm.c lib/study/form_survey.c \
	lib/study/instance.c lib/study/instance.h lib/study/law.c lib/study/law.h \
	lib/study/law_nonlocal.c lib/study/law_record.c lib/study/law_record.h lib/study/limit.c \
	lib/study/limit.h lib/study/model.c lib/study/model.h lib/study/model_body.c \
	lib/study/model_body.h lib/study/model_entry.h lib/study/model_facets.c \
	lib/study/model_facets.h lib/study/model_fields.c lib/study/model_fields.h \
	lib/study/model_resolution.c lib/study/option.c lib/study/option.h lib/study/options.c \
	lib/study/options.h lib/study/positive.h lib/study/quantity.h lib/study/random_entry.h \
	lib/study/response.h lib/study/rival_spots.c lib/study/run_crew.c lib/study/run_crew.h \
	lib/study/sample_centres.c lib/study/sample_centres.h lib/study/sample_options.c \
	lib/study/sample_options.h lib/study/sample_peaks.c lib/study/sample_peaks.h \
	lib/study/sample_runner.c lib/study/sample_runner.h lib/study/scaling_options.c \
	lib/study/scaling_options.h lib/study/snapshot.c lib/study/snapshot.h lib/study/sweep.c \
	lib/study/sweep.h lib/study/table_request.h lib/study/tail.c lib/study/tail.h \
	lib/study/tail_load.c lib/study/tail_load.h lib/study/verb.c lib/study/verb.h \
	lib/study/verb_check.c lib/study/verb_fit.c lib/study/verb_form.c lib/study/verb_peak.c \
	lib/study/verb_predict.c lib/study/verb_sample.c lib/study/verb_tail.c \
	lib/study/weak_spots.c lib/study/weak_spots.h
