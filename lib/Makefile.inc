include_HEADERS = lib/betascale.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = lib/betascale.pc

# The installed library exports only what betascale.h declares. The tool and the tests link the
# same objects directly.
lib_LTLIBRARIES = lib/libbetascale.la
lib_libbetascale_la_SOURCES =
lib_libbetascale_la_LIBADD = lib/libinternal.la
lib_libbetascale_la_LDFLAGS = -version-info 0:0:0 -no-undefined

noinst_LTLIBRARIES = lib/libinternal.la
lib_libinternal_la_CFLAGS = $(STRICT_CFLAGS) -fvisibility=hidden
lib_libinternal_la_SHORTNAME = lib
include lib/sources.inc
