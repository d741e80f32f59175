#!/bin/sh
# Names in one line what the build needs and this machine lacks.
set -eu

missing=
lacks() { missing="$missing${missing:+, }$1"; }
has() { command -v "$1" >/dev/null; }

has "${CARGO:-cargo}" || lacks "Rust (see rustup.rs)"
has git || lacks git
if ! has "${CC:-cc}"; then
  lacks "a C compiler and libstdc++'s development files (Debian: g++)"
elif [ "$(uname -s)" = Linux ] && [ ! -e "$("${CC:-cc}" -print-file-name=libstdc++.so)" ]; then
  lacks "libstdc++'s development files (Debian: g++)"
fi
if [ -z "${EXPSMT_Z3_DIR:-}" ] && ! python3 -m pip --version >/dev/null 2>&1; then
  lacks "Python's pip (Debian: python3-pip)"
fi

if [ -n "$missing" ]; then
  echo "error: the build needs $missing." >&2
  exit 2
fi
