/* Reads the mesh from an Abaqus input file (.inp).
 *
 * Read are *Node, *Element (solids, triangles, quadrilaterals and lines), *Nset, *Elset, *Surface,
 * *Part and *Instance. Sections are noted only to refuse lines, and shells on solids, that would
 * carry load. Keywords that generate or move nodes or elements are refused. All others, such as
 * materials, loads and steps, are skipped. */
#ifndef BSC_IO_MESH_ABAQUS_H
#define BSC_IO_MESH_ABAQUS_H

#include "io/mesh/mesh_builder.h"

/* The text is that of a SplicedDeck. */
bsc_status bsc_abaqus_parse(MeshBuilder *builder, Text text);

#endif
