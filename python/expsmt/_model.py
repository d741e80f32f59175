"""A model of Z3 that gets powers right. Z3 itself leaves the large ones as they are."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import z3

from ._declarations import Declarations
from ._program import Error, solve_smtlib
from ._reading import Reader
from ._terms import Definitions, Steps, Unsupported, each, reachable, run, subterms
from ._writing import Writer

# A power of up to so many bits is not worth a run of the solver.
SMALL_BITS = 10_000
POWER = re.compile(r"\((exp|\*\*|\^) ")


class Integer(z3.IntNumRef):  # type: ignore[misc]
    def as_long(self) -> int:
        # Python refuses to read more than 4300 digits as an `int`.
        return int(Decimal(self.as_string()))


def _of_any_size(value: Any) -> Any:
    return Integer(value.as_ast(), value.ctx) if z3.is_int_value(value) else value


def _fill(model: z3.ModelRef, values: Iterable[tuple[z3.FuncDeclRef, z3.ExprRef]]) -> None:
    for symbol, value in values:
        add = z3.Z3_add_func_interp if symbol.arity() else z3.Z3_add_const_interp
        add(model.ctx.ref(), model.model, symbol.ast, value.as_ast())


class Model(z3.ModelRef):  # type: ignore[misc]
    def __init__(self, text: str, declarations: Declarations, context: z3.Context) -> None:
        super().__init__(z3.Z3_mk_model(context.ref()), context)
        values = list(Reader(declarations, context).model(text))
        own = [pair for pair in values if pair[0].kind() == z3.Z3_OP_UNINTERPRETED]
        _fill(self, own)
        # What division by zero and the selectors give is for `eval`, and is not listed.
        is_all = len(own) == len(values)
        self._whole = z3.ModelRef(self.model if is_all else z3.Z3_mk_model(context.ref()), context)
        _fill(self._whole, [] if is_all else values)
        self._definitions = Definitions()
        self._with_powers = {
            symbol.get_id(): value
            for symbol, value in (own if POWER.search(text) else [])
            if symbol.arity() and any(z3.is_app_of(it, z3.Z3_OP_POWER) for it in subterms(value))
        }

    def __getitem__(self, index: Any) -> Any:
        return _of_any_size(super().__getitem__(index))

    def eval(self, t: z3.ExprRef, model_completion: bool = False) -> z3.ExprRef:
        """As in Z3. A power stays as it is only if it is irrational or has over 2**22 bits."""
        evaluation = Evaluation(self._whole, self._body, model_completion)
        return _of_any_size(run(evaluation.value(t)) if evaluation.has_power(t) else evaluation.by_z3(t))

    def _body(self, function: z3.FuncDeclRef) -> z3.ExprRef | None:
        """The definition of a function through which a power may be reached."""
        if function.kind() == z3.Z3_OP_RECURSIVE:
            with contextlib.suppress(Unsupported):
                return self._definitions.body(function)
        return self._with_powers.get(function.get_id())


class Evaluation:
    """Goes through a term and the functions that it calls, so that Z3 never computes a power."""

    def __init__(self, model: z3.ModelRef, body: Callable[[z3.FuncDeclRef], Any], completes: bool) -> None:
        self._model, self._body, self._completes = model, body, completes
        # Each entry holds its term, whose number Z3 would otherwise reuse.
        self._values: dict[tuple[int, bool], tuple[z3.ExprRef, z3.ExprRef]] = {}
        # The values that still hold a power.
        self._unfinished: set[int] = set()

    def by_z3(self, term: z3.ExprRef) -> z3.ExprRef:
        return self._model.eval(term, self._completes)

    def has_power(self, term: z3.ExprRef) -> bool:
        """Z3 does not unfold a recursive function without parameters, so that counts as one."""
        return any(
            z3.is_app_of(part, z3.Z3_OP_POWER)
            or (z3.is_app_of(part, z3.Z3_OP_RECURSIVE) and not part.num_args())
            for part in reachable(term, self._needs)
        )

    def _needs(self, term: z3.ExprRef) -> list[z3.ExprRef]:
        body = self._body(term.decl()) if z3.is_app(term) else None
        return [*([] if z3.is_var(term) else term.children()), *([] if body is None else [body])]

    def value(self, term: z3.ExprRef, unfolds: bool = True) -> Steps[z3.ExprRef]:
        """Under a condition without a value nothing `unfolds`, since that might never end."""
        key = (term.get_id(), unfolds)
        if key not in self._values:
            value = (yield self._applied(term, unfolds)) if z3.is_app(term) else self.by_z3(term)
            self._values[key] = term, value
        return self._values[key][1]

    def _applied(self, term: z3.ExprRef, unfolds: bool) -> Steps[z3.ExprRef]:
        function, parts, arguments = term.decl(), term.children(), []
        kind = function.kind()
        if kind == z3.Z3_OP_ITE:
            condition = yield self.value(parts[0], unfolds)
            if z3.is_true(condition) or z3.is_false(condition):
                return (yield self.value(parts[1 if z3.is_true(condition) else 2], unfolds))
            arguments = [condition, *(yield each(self.value(it, False) for it in parts[1:]))]
        else:
            is_connective = kind in (z3.Z3_OP_AND, z3.Z3_OP_OR, z3.Z3_OP_IMPLIES)
            for part in parts:
                arguments.append(value := (yield self.value(part, unfolds)))
                if is_connective:
                    if (z3.is_true if kind == z3.Z3_OP_OR else z3.is_false)(value):
                        is_premise = kind == z3.Z3_OP_IMPLIES and len(arguments) == 1
                        return z3.BoolVal(True, term.ctx) if is_premise else value
                    unfolds = unfolds and (z3.is_true(value) or z3.is_false(value))
        body = self._body(function)
        if body is not None and (unfolds or kind != z3.Z3_OP_RECURSIVE):
            return (yield self.value(z3.substitute_vars(body, *arguments), unfolds))
        value = function(*arguments) if arguments else term
        is_unfinished = any(argument.get_id() in self._unfinished for argument in arguments)
        if kind != z3.Z3_OP_POWER and body is None and not is_unfinished:
            return self.by_z3(value)
        if body is None and (exact := _exactly(value)) is not None:
            return exact
        self._unfinished.add(value.get_id())
        return value


def _exactly(term: z3.ExprRef) -> z3.ExprRef | None:
    """The value of a term without symbols, by the solver unless it is a small power."""
    if z3.is_app_of(term, z3.Z3_OP_POWER) and all(map(z3.is_int_value, term.children())):
        base, exponent = (_of_any_size(part).as_long() for part in term.children())
        if exponent >= 0 and base.bit_length() * exponent <= SMALL_BITS:
            return term.sort().cast(base**exponent)
    symbols = (z3.Z3_OP_UNINTERPRETED, z3.Z3_OP_RECURSIVE)
    if any(z3.is_app(part) and part.decl().kind() in symbols for part in subterms(term)):
        return None
    with contextlib.suppress(Error, Unsupported):
        writer = Writer(term.ctx)
        question = f"(check-sat)(eval {writer.term(term)})"
        replies = solve_smtlib("".join([*writer.levels[0].commands, question]))
        return Reader(writer.declarations, term.ctx).value(replies.partition("\n")[2])
    return None
