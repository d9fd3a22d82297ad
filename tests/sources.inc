tests_unit_SOURCES = \
	tests/api/test_api.c tests/core/test_choice.c tests/core/test_crew.c \
	tests/core/test_expression.c tests/core/test_fingerprint.c tests/core/test_number.c \
	tests/core/test_pool.c tests/core/test_random.c tests/core/test_record.c \
	tests/io/test_abaqus.c tests/io/test_axis.c tests/io/test_table.c \
	tests/linalg/test_solvers.c tests/mechanics/fixture.c tests/mechanics/fixture.h \
	tests/mechanics/test_averaging.c tests/mechanics/test_element.c \
	tests/mechanics/test_geometry.c tests/mechanics/test_material.c \
	tests/mechanics/test_path.c tests/mechanics/test_sensitivity.c tests/probability/fields.c \
	tests/probability/fields.h tests/probability/test_graft.c \
	tests/probability/test_joint_products.c tests/probability/test_marginal.c \
	tests/probability/test_realiser.c tests/reliability/test_convolution.c \
	tests/reliability/test_size_rates.c tests/scaling/test_fit.c tests/scaling/test_volume.c \
	tests/support/test.c tests/support/test.h
