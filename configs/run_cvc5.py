#!/usr/bin/env python3
"""Runs cvc5 on a script, through its Python package, which has no program.

cvc5's only power is `int.pow2`. So a script with any other base gets `unknown` at once.
"""

import re
import sys
from pathlib import Path

import cvc5

# What cvc5 spells differently: the power, the logic, and a datatype in Z3's older syntax.
SPELLINGS = {
    r"\(\*\*\s+2\s": "(int.pow2 ",
    r"\(set-logic\s+QF_EIA\)": "(set-logic ALL)",
    r"\(declare-datatypes\s+\(\)\s*\(\((\S+)": r"(declare-datatypes ((\1 0)) ((",
}


def main(argument: str) -> None:
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    if argument == "--version":
        print("cvc5", cvc5.__version__)
        return
    text = Path(argument).read_text()
    for pattern, spelling in SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    if re.search(r"\((\*\*|exp)\s", text):
        print("unknown")
        return
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, argument)
    while not (command := parser.nextCommand()).isNull():
        if reply := command.invoke(solver, parser.getSymbolManager()).strip():
            print(reply, flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
