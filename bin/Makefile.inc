bin_PROGRAMS = bin/betascale
bin_betascale_CFLAGS = $(STRICT_CFLAGS)
bin_betascale_LDADD = bin/libcommands.a bin/libexamples.a lib/libinternal.la
include bin/sources.inc

# The verbs, their parser and their help, which the tool shares with fill-template.
noinst_LIBRARIES = bin/libcommands.a
bin_libcommands_a_CFLAGS = $(STRICT_CFLAGS)

noinst_PROGRAMS = bin/fill-template
bin_fill_template_SOURCES = bin/fill_template.c
bin_fill_template_CFLAGS = $(STRICT_CFLAGS)
bin_fill_template_LDADD = $(bin_betascale_LDADD)

# The same tool linked to MPI. betascale hands over to it, and so never pays for loading libmpi.
if WITH_MPI
bin_PROGRAMS += bin/betascale-mpi
bin_betascale_mpi_SOURCES = $(bin_betascale_SOURCES) bin/mpi/ranks.c bin/mpi/ranks.h
bin_betascale_mpi_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CPPFLAGS) -DWITH_MPI
bin_betascale_mpi_CFLAGS = $(STRICT_CFLAGS)
bin_betascale_mpi_LDADD = $(bin_betascale_LDADD) $(MPI_LIBS)
if WITH_PETSC
include lib/petsc/sources.inc
bin_betascale_mpi_CPPFLAGS += $(PETSC_CPPFLAGS) -DWITH_PETSC
bin_betascale_mpi_LDADD += $(PETSC_LIBS)
endif
endif
