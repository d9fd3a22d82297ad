include tests/sources.inc

check_PROGRAMS = tests/unit
tests_unit_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/tests -DSOURCE_FOLDER='"$(abs_srcdir)"'
tests_unit_LDADD = lib/libinternal.la -lcunit
tests_unit_SHORTNAME = unit

check_PROGRAMS += examples/callback/callback
examples_callback_callback_CFLAGS = $(STRICT_CFLAGS)
examples_callback_callback_LDADD = lib/libbetascale.la
examples_callback_callback_LDFLAGS = -no-install

check_PROGRAMS += tests/install/localised
tests_install_localised_LDADD = lib/libbetascale.la
tests_install_localised_LDFLAGS = -no-install

check-local:
	python3 -B $(srcdir)/tests/run.py .

EXTRA_DIST += tests/run.py tests/cli tests/install tests/reference

include tests/bench/Makefile.inc
