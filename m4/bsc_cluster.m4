# BSC_CLUSTER
# Finds MPI for bin/betascale-mpi, the only program that is linked to it.
AC_DEFUN([BSC_CLUSTER],
  [AC_ARG_WITH([mpi],
     [AS_HELP_STRING([--with-mpi], [run under mpirun and srun @<:@default: if MPI is found@:>@])],
     [], [with_mpi=check])
   AC_ARG_VAR([MPICC], [Open MPI's compiler wrapper, which is asked for the two below])
   AC_ARG_VAR([MPI_CPPFLAGS], [preprocessor flags for MPI])
   AC_ARG_VAR([MPI_LIBS], [linker flags for MPI])
   bsc_have_mpi=no
   AS_IF([test "$with_mpi" != no],
     [AS_IF([test -z "$MPI_CPPFLAGS$MPI_LIBS"],
        [MPI_CPPFLAGS=`${MPICC-mpicc} --showme:compile 2>/dev/null | sed 's/^-I/-isystem /; s/ -I/ -isystem /g'`
         MPI_LIBS=`${MPICC-mpicc} --showme:link 2>/dev/null`])
      AC_MSG_CHECKING([for MPI])
      bsc_cppflags=$CPPFLAGS bsc_libs=$LIBS
      CPPFLAGS="$CPPFLAGS $MPI_CPPFLAGS" LIBS="$MPI_LIBS $LIBS"
      AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <mpi.h>]], [[return MPI_Finalize();]])],
        [bsc_have_mpi=yes])
      CPPFLAGS=$bsc_cppflags LIBS=$bsc_libs
      AC_MSG_RESULT([$bsc_have_mpi])])
   AS_IF([test "$with_mpi,$bsc_have_mpi" = yes,no],
     [AC_MSG_ERROR([MPI is missing: install the package libopenmpi-dev, or set MPI_CPPFLAGS and MPI_LIBS])])
   AM_CONDITIONAL([WITH_MPI], [test "$bsc_have_mpi" = yes])])

# BSC_PETSC
# Finds PETSc for the same program, after MPI.
AC_DEFUN([BSC_PETSC],
  [AC_ARG_WITH([petsc],
     [AS_HELP_STRING([--with-petsc], [solve large solids by PETSc @<:@default: if it is found@:>@])],
     [], [with_petsc=check])
   AC_ARG_VAR([PETSC_CPPFLAGS], [preprocessor flags for PETSc, in place of pkg-config's])
   AC_ARG_VAR([PETSC_LIBS], [linker flags for PETSc])
   bsc_have_petsc=no
   AS_IF([test "$with_petsc" != no && test "$bsc_have_mpi" = yes],
     [AS_IF([test -z "$PETSC_CPPFLAGS$PETSC_LIBS"],
        [PETSC_CPPFLAGS=`pkg-config --cflags-only-I PETSc 2>/dev/null | sed 's/^-I/-isystem /; s/ -I/ -isystem /g'`
         PETSC_LIBS=`pkg-config --libs PETSc 2>/dev/null`])
      AC_MSG_CHECKING([for PETSc 3.18 or later, with real numbers])
      bsc_cppflags=$CPPFLAGS bsc_libs=$LIBS
      CPPFLAGS="$CPPFLAGS $PETSC_CPPFLAGS $MPI_CPPFLAGS" LIBS="$PETSC_LIBS $MPI_LIBS $LIBS"
      AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <petscksp.h>
          #if PETSC_VERSION_LT(3, 18, 0) || defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
          #error
          #endif]], [[return PetscFinalize();]])],
        [bsc_have_petsc=yes])
      CPPFLAGS=$bsc_cppflags LIBS=$bsc_libs
      AC_MSG_RESULT([$bsc_have_petsc])])
   AS_IF([test "$with_petsc,$bsc_have_petsc" = yes,no],
     [AC_MSG_ERROR([PETSc or MPI is missing: install the packages libpetsc-real-dev and pkg-config, or set PETSC_CPPFLAGS and PETSC_LIBS])])
   AM_CONDITIONAL([WITH_PETSC], [test "$bsc_have_petsc" = yes])])
