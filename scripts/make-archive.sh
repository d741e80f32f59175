#!/bin/bash
# Packs the programs in the folder $1 into a relocatable archive in the folder $2, and prints its path.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
read -r _ version _ < <("$1/expsmt" --version)
name=expsmt-$version-$(uname -m)-$(uname -s | tr '[:upper:]' '[:lower:]')

"$(dirname "$0")/stage-release.sh" "$1" "$work/$name"
mkdir -p "$2"
tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner \
  --file "$2/$name.tar.gz" --directory "$work" "$name"
echo "$2/$name.tar.gz"
