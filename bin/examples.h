/* The files of examples/, built into the tool by embed-examples.sh so that `init` works anywhere.
 */
#ifndef BSC_BIN_EXAMPLES_H
#define BSC_BIN_EXAMPLES_H

typedef struct {
    const char *example, *name, *text;
} ExampleFile;

/* In the order of their paths, up to one with no example. */
extern const ExampleFile example_files[];

#endif
