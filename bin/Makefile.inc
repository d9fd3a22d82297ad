bin_PROGRAMS = bin/betascale
bin_betascale_CFLAGS = $(STRICT_CFLAGS)
bin_betascale_LDADD = lib/libinternal.la
include bin/sources.inc
