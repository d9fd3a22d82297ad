/* The state of the Abaqus reader: sets, parts and instances. A scope is the number of an instance,
 * or 0 outside any; node and element numbers (tags) and names are unique within it. */
#ifndef BSC_IO_MESH_ABAQUS_MODEL_H
#define BSC_IO_MESH_ABAQUS_MODEL_H

#include "io/mesh/abaqus_deck.h"
#include "io/mesh/mesh_builder.h"

typedef enum { NODE_SET, ELEMENT_SET, SURFACE, PART, INSTANCE, NAME_KINDS } NameKind;

/* A node, an element, or side 1 to 6 of an element. */
typedef struct {
    int64_t tag;
    uint32_t scope;
    uint16_t side;
    bool optional; /* from a range, which may include numbers that are not in use */
} Member;

typedef struct {
    NameKind kind;
    Text name;
    uint32_t scope;
    SourceLocation location;
    bool has_section; /* Abaqus would give its elements stiffness */
    size_t count;
    Member *members;
} Set;

/* An instance's part is moved, and then turned about an axis through `centre`. */
typedef struct {
    Text name;
    Vector3 shift, centre, axis;
    double angle;
} Placement;

typedef struct {
    MeshBuilder *builder;
    Lookup names, cells; /* by scope: sets, parts and instances by name, and cells by tag */
    size_t set_count, part_count, instance_count;
    Set *sets;
    Scanner *parts;       /* the text of each */
    Placement *instances; /* by scope; the first stands for what is outside any instance */
    uint32_t scope;
    size_t members, bytes; /* counted against their limits */
} Deck;

/* The key of a name in deck->names. Letter case is ignored. */
LookupKey bsc_deck_key(NameKind kind, uint32_t scope, Text name);

/* The index of the set that the parameter names, which is created if it is new; NOT_FOUND if the
 * keyword has no such parameter. */
bsc_status bsc_deck_open_set(Deck *deck, const Keyword *keyword, const char *parameter,
                             NameKind kind, size_t *set);
/* Does nothing if `set` is NOT_FOUND. */
bsc_status bsc_deck_add(Deck *deck, size_t set, Member member);

/* Refuses a set that names a missing `thing`: a "node" or an "element". */
bsc_status bsc_deck_refuse_member(const Deck *deck, const Set *set, const char *thing, int64_t tag);

/* Whether the member comes from a range, and no element has its number. */
bool bsc_deck_lacks(const Deck *deck, Member member);

/* The element that a member of the set stands for. */
bsc_status bsc_deck_cell(const Deck *deck, const Set *set, Member member, const ListedCell **cell);

/* Each reads the data lines of a keyword. */
bsc_status bsc_deck_node_set(Deck *deck, const Keyword *keyword, Scanner *scanner);
bsc_status bsc_deck_element_set(Deck *deck, const Keyword *keyword, Scanner *scanner);
bsc_status bsc_deck_surface(Deck *deck, const Keyword *keyword, Scanner *scanner);

/* Once all is read: the sets and surfaces become the mesh's groups. */
bsc_status bsc_deck_groups(Deck *deck);

#endif
