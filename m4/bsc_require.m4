# BSC_REQUIRE(NAME, HEADER, LIBRARY, FUNCTION, DEBIAN-PACKAGE)
# Adds a library to LIBS, or stops with the name of the package that has it.
AC_DEFUN([BSC_REQUIRE],
  [AC_CHECK_HEADER([$2], [], [AC_MSG_ERROR([$1 is missing (no $2): install the package $5])])
   AC_CHECK_LIB([$3], [$4], [LIBS="-l$3 $LIBS"],
     [AC_MSG_ERROR([$1 is missing (no lib$3): install the package $5])])])

# BSC_FIND_INCLUDE(SUBFOLDER, HEADER)
# Distributions keep some headers in a subfolder, and SuiteSparse 5 has no pkg-config files.
AC_DEFUN([BSC_FIND_INCLUDE],
  [for bsc_root in "$prefix" /usr/local /usr; do
     AS_IF([test -r "$bsc_root/include/$1/$2"],
       [CPPFLAGS="$CPPFLAGS -isystem $bsc_root/include/$1"; break])
   done])
