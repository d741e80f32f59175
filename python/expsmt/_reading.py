"""Reads the model that the program prints, by Z3's own parser."""

from __future__ import annotations

import re
from collections.abc import Sequence

import z3

from ._terms import NAME, symbols

DEFINITION = re.compile(rf"^  \(define-fun ({NAME}) ", re.MULTILINE)
ELEMENT = re.compile(rf"\(as (\|@[^|]*\||@[^\s()]+) ({NAME})\)")


def by_zero(context: z3.Context) -> list[z3.FuncDeclRef]:
    """The functions by which a model says what `div`, `mod` and `/` by zero give."""
    integer, real = z3.IntSort(context), z3.RealSort(context)
    sorts = {"div0": integer, "mod0": integer, "/0": real}
    return [z3.Function(f"{name}!", sort, sort, sort) for name, sort in sorts.items()]


def interpretations(
    text: str, formulas: Sequence[z3.BoolRef], context: z3.Context
) -> dict[z3.FuncDeclRef, z3.ExprRef]:
    """The value of each symbol. That of a function has `Var(i)` for its argument i."""
    declared, sorts = symbols(formulas)
    by_name = {symbol.name(): symbol for symbol in [*by_zero(context), *declared]}
    for name in {"div0", "mod0", "/0"} - by_name.keys():
        # Z3 has functions of these names itself.
        text = text.replace(f"\n  (define-fun {name} ", f"\n  (define-fun {name}! ")
    known = _elements(text, sorts)
    text = ELEMENT.sub(r"\1", text)
    script = text[text.index("(") + 1 : text.rindex(")")]
    asked = []
    for name in DEFINITION.findall(text):
        if (symbol := by_name.get(name.strip("|"))) is None:
            continue
        parameters = [z3.FreshConst(symbol.domain(at), "at") for at in range(symbol.arity())]
        result = z3.FreshConst(symbol.range(), "value")
        known.update({str(constant): constant for constant in [*parameters, result]})
        call = f"({name} {' '.join(map(str, parameters))})" if parameters else name
        script += f"(assert (= {result} {call}))"
        asked.append((symbol, result, parameters))
    equations = z3.parse_smt2_string(script, sorts=sorts, decls=known, ctx=context)
    found = {}
    for (symbol, result, parameters), equation in zip(asked, equations):
        value = next(side for side in equation.children() if not side.eq(result))
        variables = [(name, z3.Var(at, name.sort())) for at, name in enumerate(parameters)]
        found[symbol] = z3.substitute(value, *variables) if parameters else z3.simplify(value)
    return found


def _elements(text: str, sorts: dict[str, z3.SortRef]) -> dict[str, z3.ExprRef]:
    """Values of Z3 for the elements of uninterpreted sorts. Only a model of its own has any."""
    names = {name.strip("|"): sorts.get(sort.strip("|")) for name, sort in ELEMENT.findall(text)}
    found = {}
    for sort in {sort for sort in names.values() if sort is not None}:
        constants = {name: z3.FreshConst(sort) for name, own in names.items() if sort == own}
        solver = z3.SimpleSolver(ctx=sort.ctx)
        solver.add(z3.Distinct(*constants.values()))
        solver.check()
        model = solver.model()
        found.update({name: model.eval(constant, True) for name, constant in constants.items()})
    return found
