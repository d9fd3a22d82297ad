#!/bin/sh
# Prints the C source of the table in examples.h: embed-examples.sh FOLDER
set -eu
LC_ALL=C
export LC_ALL
cd "$1"
echo '#include "examples.h"'
echo 'const ExampleFile example_files[] = {'
for file in */*; do
    case $file in *.yaml | *.csv | *.msh | *.inp | *.geo | *.c | *.py | *.sh) ;; *) continue ;; esac
    echo "{\"${file%/*}\", \"${file#*/}\", \"\""
    sed 's/[\\"?]/\\&/g; s/^/"/; s/$/\\n"/' "$file"
    echo '},'
done
echo '{0}};'
