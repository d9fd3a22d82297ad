tests_unit_SOURCES = \
	tests/core/test_fingerprint.c tests/support/test.c tests/support/test.h
