EXTRA_PROGRAMS = tests/bench/unit tests/bench/gradient tests/bench/lognormal
tests_bench_unit_SOURCES = tests/bench/unit.c tests/bench/driver.c tests/bench/driver.h
tests_bench_gradient_SOURCES = tests/bench/gradient.c tests/bench/driver.c tests/bench/driver.h
tests_bench_unit_LDADD = lib/libinternal.la
tests_bench_gradient_LDADD = lib/libinternal.la
tests_bench_lognormal_LDADD = lib/libinternal.la

# The comparison with OpenTURNS needs the Python that Debian's python3-openturns is for.
BENCH_RUNNER = PATH=/usr/bin:$$PATH python3 -B

.PHONY: bench
bench: bin/betascale tests/bench/unit tests/bench/gradient tests/bench/lognormal
	$(BENCH_RUNNER) $(srcdir)/tests/bench/speed.py . $(BENCH_FLAGS)
	@if $(BENCH_RUNNER) -c 'import openturns' 2>/dev/null; then \
	    $(BENCH_RUNNER) $(srcdir)/tests/bench/lognormal.py tests/bench/lognormal; \
	else echo "Install python3-openturns for the comparison with it."; fi

.PHONY: mesh-errors
mesh-errors: bin/betascale
	$(BENCH_RUNNER) $(srcdir)/tests/bench/mesh_errors.py bin/betascale

EXTRA_PROGRAMS += tests/bench/solid
tests_bench_solid_SOURCES = tests/bench/solid.c tests/bench/driver.c tests/bench/driver.h
tests_bench_solid_LDADD = lib/libinternal.la -lcholmod

.PHONY: bench-solids
bench-solids: all tests/bench/solid
	$(BENCH_RUNNER) $(srcdir)/tests/bench/solids.py . $(BENCH_FLAGS)
