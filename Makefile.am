ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_DEFAULT_SOURCE -I$(srcdir)/lib
AM_CFLAGS = -std=c11 -fno-math-errno -ffp-contract=fast $(OPENMP_CFLAGS)
STRICT_CFLAGS = $(AM_CFLAGS) -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wvla -Wundef \
	-Wformat=2 -Wno-format-truncation $(WERROR)

EXTRA_DIST = README.md bootstrap doc examples

include lib/Makefile.inc
include bin/Makefile.inc
include tests/Makefile.inc
