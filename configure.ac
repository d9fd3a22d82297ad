AC_PREREQ([2.69])
AC_INIT([betascale], [0.2.0])
AC_CONFIG_SRCDIR([lib/betascale.h])
AC_CONFIG_AUX_DIR([m4/aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects serial-tests no-define tar-ustar -Wall])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O3 -g1}"
AC_PROG_CC
AM_PROG_AR
: "${ARFLAGS=cr}" "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS])
LT_INIT([pic-only])
LIBTOOL="\$(SHELL) \$(top_srcdir)/m4/quick-libtool.sh '$lt_prog_compiler_pic' $LIBTOOL"

AC_OPENMP
AS_IF([test "$ac_cv_prog_c_openmp" = unsupported],
  [AC_MSG_ERROR([the compiler has no OpenMP: use gcc, or install the package libomp-dev])])

AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#include "$srcdir/lib/core/ieee.h"
  int compiles;]])], [],
  [AC_MSG_ERROR([take -ffast-math, -Ofast and the like out of CFLAGS: see lib/core/ieee.h])])

AC_MSG_CHECKING([whether vector code can be chosen at run time])
AC_LINK_IFELSE(
  [AC_LANG_PROGRAM(
    [[__attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
      static int twice(int x) { return 2 * x; }]], [[return twice(0);]])],
  [AC_MSG_RESULT([yes]); AC_DEFINE([HAVE_TARGET_CLONES])], [AC_MSG_RESULT([no])])

BSC_FIND_INCLUDE([suitesparse], [umfpack.h])
BSC_FIND_INCLUDE([openblas], [cblas.h])

AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([iconv_open], [iconv])
# OpenBLAS is linked directly, so it also serves the CBLAS calls of GSL and SuiteSparse.
BSC_REQUIRE([OpenBLAS], [cblas.h], [openblas], [openblas_set_num_threads], [libopenblas-dev])
AC_CHECK_FUNCS([blas_thread_shutdown_ blas_memory_alloc])
BSC_REQUIRE([LAPACKE], [lapacke.h], [lapacke], [LAPACKE_dsyevd_work], [liblapacke-dev])
BSC_REQUIRE([GSL], [gsl/gsl_cdf.h], [gsl], [gsl_cdf_ugaussian_Pinv], [libgsl-dev])
BSC_REQUIRE([SuiteSparse], [umfpack.h], [umfpack], [umfpack_dl_symbolic], [libsuitesparse-dev])
BSC_REQUIRE([NLopt], [nlopt.h], [nlopt], [nlopt_create], [libnlopt-dev])
BSC_REQUIRE([libyaml], [yaml.h], [yaml], [yaml_parser_parse], [libyaml-dev])
BSC_REQUIRE([Jansson], [jansson.h], [jansson], [json_dumpf], [libjansson-dev])
BSC_REQUIRE([libzip], [zip.h], [zip], [zip_open_from_source], [libzip-dev])
BSC_REQUIRE([Expat], [expat.h], [expat], [XML_ParserCreateNS], [libexpat1-dev])
BSC_REQUIRE([FFTW], [fftw3.h], [fftw3], [fftw_execute], [libfftw3-dev])
BSC_REQUIRE([FFTW], [fftw3.h], [fftw3_threads], [fftw_make_planner_thread_safe], [libfftw3-dev])
product_libs=$LIBS
BSC_REQUIRE([CUnit], [CUnit/Basic.h], [cunit], [CU_initialize_registry], [libcunit1-dev])
LIBS=$product_libs

BSC_CLUSTER
BSC_PETSC

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings in the source errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_CONFIG_FILES([Makefile lib/betascale.pc])
AC_OUTPUT
