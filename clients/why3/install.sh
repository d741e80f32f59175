#!/bin/sh
# Writes expsmt.conf and expsmt.drv into FOLDER, with the absolute paths that Why3 1.5 needs.
set -eu

if [ $# -ne 1 ]; then
    echo "usage: $0 FOLDER" >&2
    exit 2
fi
here=$(dirname "$0")
drivers=$(why3 --print-datadir)/drivers
mkdir -p "$1"
folder=$(cd "$1" && pwd)
if [ "$folder" = "$(cd "$here" && pwd)" ]; then
    echo "$0: $1 holds the templates; name another folder" >&2
    exit 2
fi

# fill TEMPLATE FILE FOLDER: puts FOLDER before the quoted name FILE.
fill() {
    escaped=$(printf '%s' "$3" | sed 's/[\\"]/\\&/g; s/[\\|&]/\\&/g')
    sed "s|\"$2\"|\"$escaped/$2\"|" "$here/$1" >"$folder/$1"
}
fill expsmt.drv z3_471.drv "$drivers"
fill expsmt.conf expsmt.drv "$folder"
echo "why3 --extra-config '$folder/expsmt.conf' prove -P expsmt FILE"
