bin_PROGRAMS = bin/betascale
bin_betascale_CFLAGS = $(STRICT_CFLAGS)
bin_betascale_LDADD = lib/libinternal.la
include bin/sources.inc

# The same tool linked to MPI. betascale hands over to it, and so never pays for loading libmpi.
if WITH_MPI
bin_PROGRAMS += bin/betascale-mpi
bin_betascale_mpi_SOURCES = $(bin_betascale_SOURCES) bin/mpi/ranks.c bin/mpi/ranks.h
bin_betascale_mpi_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CPPFLAGS) -DWITH_MPI
bin_betascale_mpi_CFLAGS = $(STRICT_CFLAGS)
bin_betascale_mpi_LDADD = $(bin_betascale_LDADD) $(MPI_LIBS)
endif
