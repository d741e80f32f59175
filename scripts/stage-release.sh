#!/bin/bash
# Lays out the programs in the folder $1, with Z3, the manual and the licences, in the folder $2.
set -euo pipefail

programs=$1
root=$2
cargo=${CARGO:-cargo}
# The wheel that the build takes Z3 from has no licence text. This crate of Z3's sources has.
z3_sources=504.1.0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
doc=$root/share/doc/expsmt

# Copies into the folder $1 the Z3 that expsmt uses with the other arguments.
add_z3() {
  local z3 library
  z3=$("$programs/expsmt" "${@:2}" --z3-path)
  library=$(find -L "${z3%/bin/*}"/{lib*,bin} -maxdepth 2 -name libz3.so -print -quit)
  install -D -t "$1" "$z3" "${library:?no libz3.so belongs to $z3}"
}

add_programs() {
  install -D -t "$root/bin" "$programs"/expsmt{,-z3,-check,-bench}
  add_z3 "$root/lib/expsmt"
  if "$programs/expsmt" --z3 4.14.1 --version >/dev/null; then
    add_z3 "$root/lib/expsmt/paper" --z3 4.14.1
  fi
}

add_manuals() {
  local made=$work/generated share=$root/share program
  "$programs/expsmt" --generate-docs "$made"
  "$programs/expsmt-bench" generate-docs "$made"
  install -D -m 644 -t "$share/man/man1" "$made"/*.1 checker/expsmt-check.1
  install -D -m 644 -t "$share/zsh/site-functions" "$made"/_*
  install -D -m 644 -t "$share/fish/vendor_completions.d" "$made"/*.fish
  for program in expsmt expsmt-bench; do
    install -D -m 644 "$made/$program.bash" "$share/bash-completion/completions/$program"
  done
  mkdir -p "$doc"
  # The manual, and what it links to.
  cp -r --parents README.md LICENSE-* docs benchmarks/README.md \
    results/*/summary.md results/*/plots "$doc"
}

add_clients() {
  mkdir -p "$root/share/expsmt"
  cp -r clients/why3 "$root/share/expsmt"
}

add_z3_licence() {
  local fetcher=$work/fetcher
  install -D /dev/null "$fetcher/src/lib.rs"
  printf '[package]\nname = "fetcher"\nedition = "2024"\n[workspace]\n[dependencies]\nz3-src = "=%s"\n' \
    "$z3_sources" >"$fetcher/Cargo.toml"
  "$cargo" vendor --quiet --respect-source-config --manifest-path "$fetcher/Cargo.toml" "$fetcher/vendor"
  install -m 644 "$fetcher/vendor/z3-src/z3/LICENSE.txt" "$doc/LICENSE-Z3"
}

# Lists each crate that is linked in with its licence, and the texts that it comes with.
add_crate_licences() {
  local crate release licence
  "$cargo" tree --locked --workspace --edges normal,no-proc-macro --prefix none --no-dedupe \
    --format '{p} {l}' | grep -v -e '^expsmt' -e '^$' | sort -u |
    while read -r crate release licence; do
      printf '\n==== %s %s: %s ====\n\n' "$crate" "$release" "$licence"
      for text in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate-${release#v}"/LICEN[CS]E*; do
        if [ -f "$text" ]; then cat "$text"; fi
      done
    done >"$doc/LICENSE-CRATES"
}

shopt -s nullglob
add_programs
add_manuals
add_clients
add_z3_licence
add_crate_licences
