#!/bin/sh
# Prints the C source of the table in examples.h: embed-examples.sh FOLDER
set -eu
LC_ALL=C
export LC_ALL
cd "$1"
echo '#include "examples.h"'
echo 'const ExampleFile example_files[] = {'
for file in */*.*; do
    [ -f "$file" ] && grep -I -q . "$file" || continue # text only
    echo "{\"${file%/*}\", \"${file#*/}\", \"\""
    sed 's/[\\"?]/\\&/g; s/^/"/; s/$/\\n"/' "$file"
    echo '},'
done
echo '{0}};'
