#!/bin/sh
# Prints the folder of the paper's suites: $BENCHMARKS, or else a clone, which it makes if need be.
set -eu

upstream=https://github.com/ffrohn/QF_EIA
commit=6e03479ebba49ecfa02236c570e5a7f03e45c5c5
url=${BENCHMARKS_URL:-$upstream}
clone=benchmarks/QF_EIA
draft=$clone.part

fail() {
  echo "$1" >&2
  exit 1
}

has_suites() { [ -d "$1/LoAT" ] && [ -d "$1/PURRS" ]; }

fetch() {
  trap 'rm -rf "$draft"' EXIT
  rm -rf "$draft"
  export GIT_TERMINAL_PROMPT=0
  hint="BENCHMARKS=DIR names a copy of them."
  # Without a network, a clone can wait for minutes before it fails.
  timeout 15 git ls-remote -- "$url" HEAD >/dev/null ||
    fail "Cannot reach the paper's suites at $url. $hint"
  git -c http.lowSpeedLimit=1000 -c http.lowSpeedTime=30 clone --quiet -- "$url" "$draft" ||
    fail "Cannot clone the paper's suites from $url. $hint"
  if ! git -C "$draft" checkout --quiet --detach "$commit" 2>/dev/null; then
    [ "$url" != "$upstream" ] || fail "$url no longer has commit $commit. $hint"
    echo "warning: $url lacks commit $commit; using its newest one." >&2
  fi
  has_suites "$draft" || fail "$url holds no folders LoAT and PURRS. $hint"
  mv "$draft" "$clone"
}

if [ -n "${BENCHMARKS:-}" ]; then
  has_suites "$BENCHMARKS" || fail "BENCHMARKS=$BENCHMARKS holds no folders LoAT and PURRS."
  printf '%s\n' "$BENCHMARKS"
else
  [ -d "$clone" ] || fetch
  echo "$clone"
fi
