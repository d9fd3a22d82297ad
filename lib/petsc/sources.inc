bin_betascale_mpi_SOURCES += \
	lib/petsc/corner_space.c \
	lib/petsc/corner_space.h \
	lib/petsc/multigrid.c \
	lib/petsc/multigrid.h \
	lib/petsc/partition.c \
	lib/petsc/partition.h \
	lib/petsc/solver.c \
	lib/petsc/solver.h
