#!/bin/bash
# Usage: check-latex.sh EXPSMT-BENCH OUT-DIR RESULT-DIR...
#
# Sets each table and plot of each folder's report as a float of the LNCS class, unscaled: in its
# text width of 122 mm, and again in 85 mm where it should suit a column.
# Fails on a box that is overfull, a float that is too high, or type below \footnotesize.
set -euo pipefail

bench=$1 out=$2
shift 2

# A plot, a table that claims to fit, or one with a label and up to four figures in each row, and no range.
suits_a_column() {
  grep -qE '^% (Fits|As wide as the line, from) 85 mm' "$1" && return
  ! grep -q textendash "$1" && [[ $1 != *--* ]] && [ "$(grep -cE 'toprule|^% Continued' "$1")" = 1 ] && grep -qE '\{@\{\}lr{1,4}@\{\}\}' "$1"
}

float() {
  printf '\\begin{figure}[p]\\centering\\begin{minipage}{%s}\\input{%s}\\end{minipage}' "$2" "$1"
  printf '\\caption{%s}\\end{figure}\n' "$1 in $2"
  # LaTeX holds only so many floats back.
  ((++floats % 16)) || printf '\\clearpage\n'
}

document() {
  local file floats=0
  cat <<'END'
\documentclass{llncs}
\usepackage[T1]{fontenc} \usepackage{lmodern,booktabs,pgfplots} \pgfplotsset{compat=1.16}
\hfuzz=0pt
\makeatletter
\let\checkedselectfont\selectfont
\renewcommand{\selectfont}{\checkedselectfont\ifdim\f@size pt<9pt \typeout{Type too small: \f@size}\fi}
\makeatother
\begin{document}
END
  for file in *.tex; do
    [ "$file" != all.tex ] || continue
    float "$file" 122mm
    if suits_a_column "$file"; then float "$file" 85mm; fi
  done
  printf '\\end{document}\n'
}

compile() {
  pdflatex -halt-on-error -interaction=batchmode -output-directory=.. "$1" >/dev/null ||
    { tail -n 30 "../${1%.*}.log"; exit 1; }
  if grep -A 2 -E '^Overfull|Float too large|^Type too small' "../${1%.*}.log"; then exit 1; fi
}

for dir; do
  report=$out/$(basename "$dir")
  rm -rf "$report"
  # It exits 1 on a wrong answer, which is no reason to stop.
  "$bench" report "$dir" --out "$report" >/dev/null || [ $? = 1 ]
  (
    cd "$report/latex"
    if grep -lE '\\(resizebox|scalebox)|[[ ]scale=' ./*.tex; then exit 1; fi
    document >lncs.ltx
    compile lncs.ltx
    compile all.tex
  ) || { echo "The LaTeX files of $dir do not fit; see $report" >&2; exit 1; }
  echo "$report/lncs.pdf"
done
