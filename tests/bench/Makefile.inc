EXTRA_PROGRAMS = tests/bench/unit
tests_bench_unit_LDADD = lib/libinternal.la
