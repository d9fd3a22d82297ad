/* Writes a snapshot of the mesh and its fields as a .vtu file: VTK's XML for an unstructured grid,
 * in ASCII.  */
#include "io/text/markup.h"
#include "io/write/writer.h"

static void open_array(const char *type, const char *name, const char *more, FILE *stream) {
    fprintf(stream, "<DataArray type=\"%s\" Name=\"", type);
    bsc_write_escaped(name, stream);
    fprintf(stream, "\"%s format=\"ascii\">\n", more);
}

/* The arrays `prefix` + x, y and z, of which a plane body lacks the last. */
static void write_vectors(const char *name, const Record *snapshot, const char *prefix,
                          FILE *stream) {
    const Record *axes[AXES];
    for (size_t axis = 0; axis < AXES; axis++) {
        char key[4];
        snprintf(key, sizeof key, "%s%c", prefix, "xyz"[axis]);
        axes[axis] = bsc_record_find(snapshot, key);
    }
    open_array("Float64", name, " NumberOfComponents=\"3\"", stream);
    for (size_t i = 0; i < axes[0]->length; i++)
        fprintf(stream, "%.12g %.12g %.12g\n", axes[0]->array[i], axes[1]->array[i],
                axes[2] ? axes[2]->array[i] : 0);
    fputs("</DataArray>\n", stream);
}

static void write_scalars(const Record *values, FILE *stream) {
    open_array("Float64", values->key, "", stream);
    for (size_t i = 0; i < values->length; i++)
        fprintf(stream, "%.12g\n", values->array[i]);
    fputs("</DataArray>\n", stream);
}

static void write_cells(const Record *types, const Record *nodes, FILE *stream) {
    open_array("Int64", "connectivity", "", stream);
    for (size_t e = 0, first = 0; e < types->length; e++) {
        const Shape *shape = bsc_shape_of_gmsh_type((long)types->array[e]);
        for (size_t i = 0; i < shape->node_count; i++)
            fprintf(stream, "%.12g\n",
                    nodes->array[first + (shape->vtk_order ? shape->vtk_order[i] : i)]);
        first += shape->node_count;
    }
    fputs("</DataArray>\n", stream);
    open_array("Int64", "offsets", "", stream);
    for (size_t e = 0, end = 0; e < types->length; e++) {
        end += bsc_shape_of_gmsh_type((long)types->array[e])->node_count;
        fprintf(stream, "%zu\n", end);
    }
    fputs("</DataArray>\n", stream);
    open_array("UInt8", "types", "", stream);
    for (size_t e = 0; e < types->length; e++)
        fprintf(stream, "%d\n", bsc_shape_of_gmsh_type((long)types->array[e])->vtk_type);
    fputs("</DataArray>\n", stream);
}

void bsc_write_vtu(const Record *snapshot, FILE *stream) {
    const Record *x = bsc_record_find(snapshot, "x"), *types = bsc_record_find(snapshot, "type");
    fprintf(stream,
            "<?xml version=\"1.0\"?>\n"
            "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
            "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
            x->length, types->length);
    write_vectors("Points", snapshot, "", stream);
    fputs("</Points>\n<Cells>\n", stream);
    write_cells(types, bsc_record_find(snapshot, "nodes"), stream);
    fputs("</Cells>\n<PointData Vectors=\"displacement\">\n", stream);
    write_vectors("displacement", snapshot, "u", stream);
    fputs("</PointData>\n<CellData Scalars=\"damage\">\n", stream);
    for (const Record *field = bsc_record_find(snapshot, "cells")->first; field;
         field = field->next)
        write_scalars(field, stream);
    fputs("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", stream);
}
