#!/bin/bash
# Installs the commit HEAD by cargo install, by pip, from the release archive and as a library, and
# tries each with the checkout and its build folder gone.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
checkout=$work/checkout
# An empty cache makes the build fetch Z3, and can be deleted to show that the archive needs none.
export XDG_CACHE_HOME=$work/cache
export CARGO_TARGET_DIR=$checkout/target
unset EXPSMT_PROGRAM EXPSMT_Z3_DIR EXPSMT_Z3_LIBRARY EXPSMT_Z3_PROGRAM

step() { echo "== $1" >&2; }

# Fails unless the text $1 holds the text $2.
expect() {
  [[ $1 == *"$2"* ]] || { printf 'expected "%s" in:\n%s\n' "$2" "$1" >&2; exit 1; }
}

# Has the programs in the folder $1 do their main job. The preset paper always needs Z3.
try_programs() (
  cd "$(mktemp -d -p "$work")"
  expect "$("$1/expsmt" --version)" "commit $commit"
  expect "$("$1/expsmt-bench" --version)" "Z3 "
  expect "$("$1/expsmt" --preset paper --model "$problem")" "(define-fun n () Int 5)"
  expect "$("$1/expsmt" --preset paper --z3 4.14.1 --model "$problem")" "(define-fun n () Int 5)"
  "$1/expsmt" --certificate certificate "$problem" >/dev/null
  expect "$("$1/expsmt-check" "$problem" certificate)" "check 1: sat"
  ln -s "$1/expsmt-z3" z3
  expect "$(./z3 --version)" "Z3 version"
  EXPSMT_Z3_LOG=log ./z3 -T:60 "$goal" >/dev/null
  expect "$(cat log)" "expsmt answered unsat"
  "$1/expsmt-bench" init
  "$1/expsmt-bench" run experiment.toml --out results >/dev/null
  expect "$(cat results/runs.csv)" ",sat,sat,"
)

commit=$(git rev-parse --short=7 HEAD)
problem=$work/problem.smt2
echo '(declare-const n Int) (assert (= (** 3 n) 243)) (check-sat)' >"$problem"
# Z3 alone does not prove it.
goal=$work/goal.smt2
echo '(define-fun-rec p ((e Int)) Int (ite (<= e 0) 1 (* 2 (p (- e 1)))))
  (declare-const n Int) (assert (<= 0 (p n) n)) (check-sat)' >"$goal"
git clone --quiet . "$checkout"
cd "$checkout"

step "make dist"
make --silent dist
mkdir "$work/unpacked here"
tar --extract --file target/dist/*.tar.gz --strip-components 1 --directory "$work/unpacked here"

step "make wheel, and pip install from it and from git"
make --silent wheel
for way in wheel git; do python3 -m venv --without-pip "$work/$way"; done
python3 -m pip --python "$work/wheel/bin/python" install --quiet target/dist/expsmt-*manylinux*.whl
python3 -m pip --python "$work/git/bin/python" install --quiet "git+file://$checkout"
cp -r python/tests "$work/python-tests"

step "cargo install"
cargo install --quiet --locked --root "$work/installed" --git "file://$checkout" expsmt expsmt-check expsmt-bench

step "cargo package"
cargo package --quiet --locked --workspace
for crate in target/package/*.crate; do
  expect "$(tar --list --file "$crate")" LICENSE-APACHE
done
mkdir -p "$work/packaged" "$work/fresh/src"
tar --extract --file target/package/expsmt-[0-9]*.crate --strip-components 1 --directory "$work/packaged"
awk '/^```/ { inside = /rust/; next } inside' README.md >"$work/fresh/src/main.rs"

cd "$work/fresh"
rm -rf "$checkout"
unset CARGO_TARGET_DIR

step "a fresh crate runs the example"
cargo init --quiet --vcs none
cargo add --quiet --path "$work/packaged" --no-default-features
cargo run --quiet

step "the installed programs work"
try_programs "$work/installed/bin"

step "without the fetched Z3, they say what to do"
rm -rf "$XDG_CACHE_HOME"
expect "$("$work/installed/bin/expsmt" --preset paper "$problem" || true)" "Install expsmt again"
expect "$("$work/installed/bin/expsmt-z3" --version 2>&1 || true)" "install expsmt again"

step "the archive works on its own"
try_programs "$work/unpacked here/bin"
expect "$("$("$work/unpacked here/bin/expsmt" --z3-path)" --version)" "Z3 version"
for file in doc/expsmt/LICENSE-{Z3,CRATES} man/man1/expsmt{,-bench}.1 bash-completion/completions/expsmt \
  expsmt/why3/{install.sh,expsmt.drv}; do
  [ -s "$work/unpacked here/share/$file" ] || { echo "the archive lacks $file" >&2; exit 1; }
done

step "what pip installed works on its own, beside an old and a new Z3"
for pair in wheel:4.13.0.0 git:5.5.0.0; do
  prefix=$work/${pair%:*}
  try_programs "$prefix/bin"
  expect "$("$prefix/bin/python" -c 'import expsmt; print(expsmt.solve_smtlib("(check-sat)"))')" sat
  expect "$(ls "$prefix"/lib/python*/site-packages/expsmt-*.dist-info/licenses)" LICENSE-Z3
  python3 -m pip --python "$prefix/bin/python" install --quiet pytest "z3-solver==${pair#*:}"
  "$prefix/bin/python" -m pytest --quiet "$work/python-tests"
done
step "all passed"
