tests_unit_SOURCES = \
	tests/core/test_fingerprint.c tests/core/test_random.c tests/io/test_abaqus.c \
	tests/probability/fields.c tests/probability/fields.h \
	tests/probability/test_joint_products.c tests/probability/test_realiser.c \
	tests/scaling/test_volume.c tests/support/test.c tests/support/test.h
