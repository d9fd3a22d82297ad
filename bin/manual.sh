#!/bin/sh
# Prints the manual page, made from the tool's own help: manual.sh TOOL DOCDIR
set -eu
tool=$1
version=$("$tool" --version)

cat <<EOF
.TH BETASCALE 1 "" "$version" "User Commands"
.SH NAME
betascale \- reliability of concrete-like structures against their size
.SH SYNOPSIS
.B betascale
.I VERB CASE
.RI [ options ]
.SH DESCRIPTION
A case file, in YAML, describes random variables and fields, a damage model or a formula, and the
sizes to study. The verb asks the question. Standard output has a table, or with
.B \-\-json
one JSON object; progress and messages go to standard error. No file is written without
.BR \-o .
.SH VERBS
EOF

for verb in $("$tool" --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
    "$tool" "$verb" --help | sed -e '/^$/d' -e 's/\\/\\e/g' -e 's/-/\\-/g' \
        -e 's/^usage: \(.*\) \[options\]$/.SS "\1"/' \
        -e 's/^  \(\\-\\-[^ ]* \{0,1\}[^ ]*\)   *\(.*\)/.TP\
.B \1\
\2/' -e 's/^example: \(.*\)/.PP\
.nf\
\1\
.fi/'
done

cat <<EOF
.SH EXIT STATUS
.TP
.B 0
Every result converged.
.TP
.B 1
The system failed: memory or disk.
.TP
.B 2
Bad input. The message has the file, the line and the cause.
.TP
.B 3
Some result has no trustworthy answer, and gives a reason instead. The others are kept.
.SH SEE ALSO
The manual is in
.IR "$2" .
EOF
