#!/bin/bash
# Tries betascale as someone who installs it would.
#
#   tests/install/check.sh         installs build/ into a scratch folder and uses it: seconds
#   tests/install/check.sh full    also make distcheck, and the README's demo from the archive and
#                                  from a clone: three more builds
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
build=${BETASCALE_BUILD:-$source/build}
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
cd "$scratch"
prefix=$scratch/root$(sed -n 's/^prefix = //p' "$build/Makefile")
export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig
passed=0 failed=0

# Each runs in a shell of its own, which stops at the first command that fails.
try() {
    set +e
    (set -ex; "$1") >log 2>&1
    local status=$?
    set -e
    if [ $status -eq 0 ]; then
        passed=$((passed + 1)) && echo "ok   install: $1"
    else
        failed=$((failed + 1)) && tail -n 40 log && echo "FAIL install: $1"
    fi
}

flags() {
    pkg-config --define-prefix "$@" betascale
}

# Gutiérrez's specimen at s = 1 and l_c = 60.
has_the_reference_beta() {
    grep -E '^ *60 +1 +2\.06'
}

has_the_converged_beta() {
    grep -E '^ *30 +1 +2\.1[678]'
}

installs_every_file() {
    make -C "$build" -s install DESTDIR="$scratch/root"
    (cd "$prefix" && ls bin/betascale include/betascale.h lib/libbetascale.so.0 \
        share/doc/betascale/doc/install.md share/betascale/examples/sen/sen.{yaml,msh})
    grep -F '\-\-optimizer' "$prefix/share/man/man1/betascale.1"
    [ "betascale $(flags --modversion)" = "$(betascale --version)" ]
}

exports_what_the_header_declares() {
    diff <(nm -D --defined-only "$prefix/lib/libbetascale.so" | awk '{ print $3 }' | sort) \
        <(grep -o 'BSC_API [^(]*bsc_[a-z_]*(' "$prefix/include/betascale.h" |
            grep -o 'bsc_[a-z_]*($' | tr -d '(' | sort)
}

runs_the_main_job_elsewhere() {
    betascale init sen start
    cmp start/sen.msh "$prefix/share/betascale/examples/sen/sen.msh"
    betascale form start/sen.yaml --sizes 1 --set lc=60 -o out | has_the_reference_beta
    ls out/report.html
}

links_c_and_cxx() {
    cc -std=c99 -Wall -Wextra -Werror "$prefix/share/betascale/examples/callback/callback.c" \
        $(flags --cflags --libs) -lm -o from-c
    c++ -std=c++11 -Wall -Wextra -Werror "$source/tests/install/user.cpp" \
        $(flags --cflags --libs) -o from-cxx
    LD_LIBRARY_PATH=$prefix/lib ./from-c | grep 's = 4: beta = 2.578'
    LD_LIBRARY_PATH=$prefix/lib ./from-cxx
}

# OpenMP names a lock after its critical section.
links_the_static_library() {
    nm -g --defined-only "$prefix/lib/libbetascale.a" >symbols
    [ -z "$(awk 'NF == 3 && $3 !~ /^(\.gomp_critical_user_)?bsc_/' symbols)" ]
    c++ "$source/tests/install/user.cpp" \
        $(flags --cflags --libs --static | sed 's/-lbetascale/-l:libbetascale.a/') -o static
    ./static
}

completes() {
    . "$prefix/share/bash-completion/completions/betascale"
    offers() {
        COMP_WORDS=(betascale "${@:2}") COMP_CWORD=$(($# - 1))
        _betascale
        [ "${COMPREPLY[*]}" = "$1" ]
    }
    offers form fo
    offers --optimizer form --opt
    offers subset sample --method su
    offers plate init pla
    offers start/sen.yaml form start/s
}

uninstalls() {
    make -C "$build" -s uninstall DESTDIR="$scratch/root"
    [ -z "$(find root ! -type d)" ]
}

passes_distcheck() {
    make -C "$build" -s -j "$(nproc)" distcheck
}

runs_from_the_archive() {
    tar xf "$build"/betascale-*.tar.gz
    betascale-*/bootstrap demo | has_the_converged_beta
}

runs_from_a_clone() {
    git clone -q "file://$source" clone
    clone/bootstrap demo | has_the_converged_beta
}

try installs_every_file
try exports_what_the_header_declares
try runs_the_main_job_elsewhere
try links_c_and_cxx
"$build/libtool" --features | grep 'disable static' || try links_the_static_library
try completes
try uninstalls
if [ "${1:-}" = full ]; then
    try passes_distcheck
    try runs_from_the_archive
    try runs_from_a_clone
fi
echo "$passed passed, $failed failed"
[ $failed -eq 0 ]
