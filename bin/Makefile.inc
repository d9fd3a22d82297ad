bin_PROGRAMS = bin/betascale
bin_betascale_CFLAGS = $(STRICT_CFLAGS)
bin_betascale_LDADD = lib/libinternal.la
bin_betascale_SOURCES = \
	bin/arguments.c bin/arguments.h bin/command.c bin/command.h bin/main.c bin/progress.c \
	bin/progress.h bin/verb_check.c bin/verb_form.c bin/verb_peak.c
