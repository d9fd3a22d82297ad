lib_libinternal_la_SOURCES += \
	lib/linalg/blocks.h \
	lib/linalg/box_tree.c \
	lib/linalg/box_tree.h \
	lib/linalg/cuboid.h \
	lib/linalg/cuboid_tree.c \
	lib/linalg/cuboid_tree.h \
	lib/linalg/dense.c \
	lib/linalg/dense.h \
	lib/linalg/dissection.c \
	lib/linalg/dissection.h \
	lib/linalg/eigenbasis.c \
	lib/linalg/eigenbasis.h \
	lib/linalg/front.c \
	lib/linalg/front.h \
	lib/linalg/gmres.c \
	lib/linalg/gmres.h \
	lib/linalg/kernel_matrix.c \
	lib/linalg/kernel_matrix.h \
	lib/linalg/nonnegative.c \
	lib/linalg/nonnegative.h \
	lib/linalg/sparse.c \
	lib/linalg/sparse.h \
	lib/linalg/substructure.c \
	lib/linalg/substructure.h
