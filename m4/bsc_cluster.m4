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
