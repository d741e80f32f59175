"""A model of Z3 that gets powers right. Z3 itself leaves the large ones as they are."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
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


class Integer(z3.IntNumRef):  # type: ignore[misc]
    def as_long(self) -> int:
        # Python refuses to read more than 4300 digits as an `int`.
        return int(Decimal(self.as_string()))


def _of_any_size(value: Any) -> Any:
    return Integer(value.as_ast(), value.ctx) if z3.is_int_value(value) else value


def _add(model: z3.ModelRef, symbol: z3.FuncDeclRef, value: z3.ExprRef) -> None:
    add = z3.Z3_add_func_interp if symbol.arity() else z3.Z3_add_const_interp
    add(model.ctx.ref(), model.model, symbol.ast, value.as_ast())


class Model(z3.ModelRef):  # type: ignore[misc]
    """It hands a value to Z3 when that is first needed."""

    def __init__(self, text: str, declarations: Declarations, context: z3.Context) -> None:
        self.ctx = context
        self._reader = Reader(declarations.snapshot(), context, text)
        self._definitions = Definitions()
        self._listed = z3.ModelRef(z3.Z3_mk_model(context.ref()), context)
        self._is_complete = False
        # For each symbol that has been read, its body if that may lead to a power.
        self._read: dict[z3.FuncDeclRef, z3.ExprRef | None] = {}
        # `eval` also needs what division by zero and the selectors give, which is not listed.
        self._whole = self._listed
        for symbol, value in self._reader.by_zero():
            self._add_unlisted(symbol, value)

    def __del__(self) -> None:
        """`_listed` owns Z3's model."""

    @property
    def model(self) -> z3.Model:
        """All inherited methods come by here."""
        if not self._is_complete:
            for symbol in self._reader.symbols():
                self._load(symbol)
            self._is_complete = True
        return self._listed.model

    def __getitem__(self, index: Any) -> Any:
        if z3.is_const(index) or z3.is_func_decl(index):
            self._load(index if z3.is_func_decl(index) else index.decl())
            return _of_any_size(self._listed[index])
        return super().__getitem__(index)

    def eval(self, t: z3.ExprRef, model_completion: bool = False) -> z3.ExprRef:
        """As in Z3. A power stays as it is only if it is irrational or has over 2**22 bits."""
        functions = {part.decl() for part in reachable(t, self._needs) if z3.is_app(part)}
        has_entries = self._whole is not self._listed
        if not any(_is_beyond_z3(it, has_entries) for it in functions):
            return _of_any_size(self._whole.eval(t, model_completion))
        return _of_any_size(run(Evaluation(self._whole, self._load, model_completion).value(t)))

    def update_value(self, x: Any, value: Any) -> None:
        symbol = x.decl() if z3.is_expr(x) else x
        self._load(symbol)
        self._read[symbol] = None
        for model in {self._listed, self._whole}:
            model.update_value(symbol, value)

    def _needs(self, term: z3.ExprRef) -> list[z3.ExprRef]:
        body = self._load(term.decl()) if z3.is_app(term) else None
        return [*([] if z3.is_var(term) else term.children()), *([] if body is None else [body])]

    def _load(self, symbol: z3.FuncDeclRef) -> z3.ExprRef | None:
        """Returns the definition of a function through which a power may be reached."""
        kind = symbol.kind()
        if kind == z3.Z3_OP_RECURSIVE:
            with contextlib.suppress(Unsupported):
                return self._definitions.body(symbol)
        if kind not in (z3.Z3_OP_UNINTERPRETED, z3.Z3_OP_DT_ACCESSOR):
            return None
        if symbol not in self._read:
            value = self._reader.interpretation(symbol)
            self._read[symbol] = None
            if value is None:
                return None
            if kind == z3.Z3_OP_DT_ACCESSOR:
                # Z3 needs only the other constructors, and would loop on the selector's own.
                value = value.arg(2) if _is_selection(value, symbol) else value
                self._add_unlisted(symbol, value)
            else:
                for model in {self._listed, self._whole}:
                    _add(model, symbol, value)
            parts = subterms(value) if symbol.arity() or z3.is_quantifier(value) else []
            for function in (part.decl() for part in parts if z3.is_app(part)):
                if function.kind() not in (z3.Z3_OP_POWER, z3.Z3_OP_RECURSIVE):
                    self._load(function)
                elif kind == z3.Z3_OP_UNINTERPRETED:
                    self._read[symbol] = value
        return self._read[symbol]

    def _add_unlisted(self, symbol: z3.FuncDeclRef, value: z3.ExprRef) -> None:
        if self._whole is self._listed:
            self._whole = self._listed.translate(self.ctx)
        _add(self._whole, symbol, value)


def _is_selection(body: z3.ExprRef, selector: z3.FuncDeclRef) -> bool:
    return bool(z3.is_app_of(body, z3.Z3_OP_ITE)) and any(
        z3.is_app(part) and part.decl().eq(selector) for part in body.children()[1:2]
    )


def _is_beyond_z3(function: z3.FuncDeclRef, has_entries: bool) -> bool:
    """Besides powers, it has trouble with recursion without parameters, and selectors' entries."""
    kind = function.kind()
    if kind == z3.Z3_OP_RECURSIVE:
        return not function.arity()
    return kind == z3.Z3_OP_POWER or (kind == z3.Z3_OP_DT_ACCESSOR and has_entries)


class Evaluation:
    """Goes through a term and the functions that it calls, so that Z3 never computes a power."""

    def __init__(
        self, model: z3.ModelRef, body: Callable[[z3.FuncDeclRef], Any], completes: bool
    ) -> None:
        self._model, self._body, self._completes = model, body, completes
        # Each entry holds its term, whose number Z3 would otherwise reuse.
        self._values: dict[tuple[int, bool], tuple[z3.ExprRef, z3.ExprRef]] = {}
        # The values that Z3 must not see, since they still hold a power or an open selection.
        self._unfinished: set[int] = set()

    def _by_z3(self, term: z3.ExprRef) -> z3.ExprRef:
        return self._model.eval(term, self._completes)

    def value(self, term: z3.ExprRef, unfolds: bool = True) -> Steps[z3.ExprRef]:
        """Under a condition without a value nothing `unfolds`, since that might never end."""
        key = (term.get_id(), unfolds)
        if key not in self._values:
            value = (yield self._applied(term, unfolds)) if z3.is_app(term) else self._by_z3(term)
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
        if kind == z3.Z3_OP_SELECT and z3.is_quantifier(arguments[0]):
            cell = z3.substitute_vars(arguments[0].body(), *arguments[:0:-1])
            return (yield self.value(cell, unfolds))
        if body is not None and (unfolds or kind != z3.Z3_OP_RECURSIVE):
            return (yield self.value(z3.substitute_vars(body, *arguments), unfolds))
        value = function(*arguments) if arguments else term
        is_unfinished = any(argument.get_id() in self._unfinished for argument in arguments)
        if kind == z3.Z3_OP_DT_ACCESSOR:
            # Z3 would take an unknown value for one of another constructor.
            is_unfinished |= not z3.is_app_of(arguments[0], z3.Z3_OP_DT_CONSTRUCTOR)
        if kind != z3.Z3_OP_POWER and body is None and not is_unfinished:
            return self._by_z3(value)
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
