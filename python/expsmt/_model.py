"""A model of Z3 that gets powers right. Z3 itself leaves the large ones as they are."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import z3

from ._program import Error, solve_smtlib
from ._reading import by_zero, interpretations
from ._terms import script, subterms

DIVISIONS = (z3.Z3_OP_IDIV, z3.Z3_OP_MOD, z3.Z3_OP_DIV)


class Integer(z3.IntNumRef):  # type: ignore[misc]
    def as_long(self) -> int:
        # Python refuses to read more than 4300 digits as an `int`.
        return int(Decimal(self.as_string()))


def _of_any_size(value: Any) -> Any:
    return Integer(value.as_ast(), value.ctx) if z3.is_int_value(value) else value


class Model(z3.ModelRef):  # type: ignore[misc]
    def __init__(self, text: str, formulas: Sequence[z3.BoolRef], context: z3.Context) -> None:
        super().__init__(z3.Z3_mk_model(context.ref()), context)
        values = interpretations(text, formulas, context)
        self._by_zero = dict(zip(DIVISIONS, (values.pop(it, None) for it in by_zero(context))))
        for symbol, value in values.items():
            add = z3.Z3_add_func_interp if symbol.arity() else z3.Z3_add_const_interp
            add(context.ref(), self.model, symbol.ast, value.as_ast())

    def __getitem__(self, index: Any) -> Any:
        return _of_any_size(super().__getitem__(index))

    def eval(self, t: z3.ExprRef, model_completion: bool = False) -> z3.ExprRef:
        """As in Z3. A power stays as it is only if it is irrational or has over 2**22 bits."""
        values: dict[int, z3.ExprRef] = {}
        # The terms whose value still holds a power. Z3 must not try to compute it.
        unfinished: set[int] = set()
        for term in subterms([t], into_quantifiers=False):
            arguments = term.children() if z3.is_app(term) else []
            value = self._applied(term, [values[argument.get_id()] for argument in arguments])
            has_power = any(argument.get_id() in unfinished for argument in arguments)
            if not has_power and not z3.is_app_of(value, z3.Z3_OP_POWER):
                value = super().eval(value, model_completion)
            elif (exact := _exactly(value)) is not None:
                value = exact
            else:
                unfinished.add(term.get_id())
            values[term.get_id()] = value
        return _of_any_size(values[t.get_id()])

    def _applied(self, term: z3.ExprRef, arguments: Sequence[z3.ExprRef]) -> z3.ExprRef:
        if not arguments:
            return term
        by_zero = self._by_zero.get(term.decl().kind())
        if by_zero is not None and arguments[1].sexpr() in ("0", "0.0"):
            return z3.substitute_vars(by_zero, *arguments)
        return term.decl()(*arguments)


def _exactly(term: z3.ExprRef) -> z3.ExprRef | None:
    """The solver's value for a term without symbols."""
    parts = subterms([term], into_quantifiers=True)
    if not any(z3.is_app_of(part, z3.Z3_OP_UNINTERPRETED) for part in parts):
        with contextlib.suppress(Error, z3.Z3Exception):
            question = f"{script([], term.ctx)}(check-sat)(eval {term.sexpr()})"
            value = solve_smtlib(question).split("\n", 1)[1]
            equation = z3.parse_smt2_string(f"(assert (= {value} {value}))", ctx=term.ctx)[0]
            return z3.simplify(equation.arg(0))
    return None
