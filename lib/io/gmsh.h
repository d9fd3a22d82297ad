/* Gmsh's format 2.2, in ASCII. */
#ifndef BSC_IO_GMSH_H
#define BSC_IO_GMSH_H

#include "io/mesh_builder.h"
#include "io/text.h"

bsc_status bsc_gmsh_parse(MeshBuilder *builder, Text text);

#endif
