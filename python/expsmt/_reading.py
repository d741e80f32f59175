"""Reads the models and values that the program prints into terms of Z3.

Z3's parser could not be told which symbol a name stands for if it has a meaning of its own for it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Union

import z3

from ._declarations import Declarations
from ._terms import SolverError, Steps, each, model_by_z3, run

Sexpr = Union[str, list[Any]]
Bound = dict[str, z3.ExprRef]
TOKEN = re.compile(r'[()]|\|[^|]*\||"(?:[^"]|"")*"|;.*|[^\s()|";]+')
COMMAND = re.compile(r"\n *\((?:define-fun|declare-fun|declare-const) (\|[^|]*\||[^\s()]+)")
CARRIER = re.compile(r"\n  \(declare-datatype (\|[^|]*\||[^\s()]+)")
BINDERS = {"forall": z3.ForAll, "exists": z3.Exists, "lambda": z3.Lambda}
# These take any sort. All other operators are left to Z3's parser.
GENERIC = {
    "ite": z3.If,
    "=": lambda *sides: z3.And(*map(_equal, sides, sides[1:])) if sides[2:] else _equal(*sides),
    "distinct": z3.Distinct,
    "select": z3.Select,
    "store": z3.Store,
}
BY_ZERO = {"div0": "0", "mod0": "0", "/0": "0.0"}


def _equal(left: z3.ExprRef, right: z3.ExprRef) -> z3.BoolRef:
    # `==` on floats has meant `fp.eq` in some releases.
    return z3.ExprRef.__eq__(left, right)


def parse(text: str, start: int = 0) -> Sexpr:
    """The one expression that begins at `start`."""
    stack: list[list[Any]] = [[]]
    for match in TOKEN.finditer(text, start):
        if (token := match[0]) == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        elif token[0] != ";":
            stack[-1].append(token)
        if stack[0]:
            break
    return stack[0][0]  # type: ignore[no-any-return]


def _text(expr: Sexpr) -> str:
    return expr if isinstance(expr, str) else f"({' '.join(map(_text, expr))})"


def _key(name: str) -> str:
    return name.strip("|")


def _elements(sort: z3.SortRef) -> Iterator[z3.ExprRef]:
    """Distinct values of an uninterpreted sort. Only a model of Z3's own has any."""
    seen: set[int] = set()
    while True:
        constants = [z3.FreshConst(sort) for _ in range(2 * len(seen) + 2)]
        model = model_by_z3(sort.ctx, z3.Distinct(*constants))
        values = [model.eval(constant, True) for constant in constants]
        for value in sorted(values, key=lambda it: (len(str(it)), str(it))):
            if value.get_id() not in seen:
                seen.add(value.get_id())
                yield value


def _power(name: str, base: z3.ArithRef, exponent: z3.ArithRef) -> z3.ArithRef:
    """One of the solver's powers in terms of Z3's."""
    if base.is_real() or exponent.is_real():
        return base**exponent

    def natural(count: z3.ArithRef) -> z3.ArithRef:
        return base**count if (base**count).is_int() else z3.ToInt(base**count)

    inverse = natural(-exponent) if name == "exp" else 1 / natural(-exponent)
    return z3.If(exponent >= 0, natural(exponent), inverse)


class Reader:
    """It reads of `model` only what is asked for, since a base can have many symbols."""

    def __init__(self, declarations: Declarations, context: z3.Context, model: str = "") -> None:
        self._names, self._context, self._model = declarations, context, model
        self._integer = z3.IntSort(context)
        self._starts = {it[1].strip("|"): it.start() for it in COMMAND.finditer(model)}
        self._carried = {_key(it[1]) for it in CARRIER.finditer(model)}
        self._values: dict[str, z3.ExprRef] = {}
        self._unused_elements: dict[z3.SortRef, Iterator[z3.ExprRef]] = {}
        self._parsed: dict[tuple[Any, ...], z3.ExprRef] = {}
        self._helpers: dict[str, z3.FuncDeclRef] = {}
        if (start := model.find("\n  (define-funs-rec ")) >= 0:
            self._define_helpers(parse(model, start))

    def value(self, text: str) -> z3.ExprRef:
        return z3.simplify(run(self._term(parse(text), {})))

    def symbols(self) -> list[z3.FuncDeclRef]:
        """The uninterpreted symbols that the model has."""
        known = self._names.symbols
        found = (known[name] for name in self._starts if name in known)
        return [symbol for symbol in found if symbol.kind() == z3.Z3_OP_UNINTERPRETED]

    def interpretation(self, symbol: z3.FuncDeclRef) -> z3.ExprRef | None:
        """That of a function has `Var(i)` for its argument i."""
        name = _key(self._names.spelling(symbol) or "")
        return run(self._defined(name)) if name in self._starts else None

    def by_zero(self) -> Iterator[tuple[z3.FuncDeclRef, z3.ExprRef]]:
        """Z3's functions for division by zero, each with its interpretation."""
        for name, zero in BY_ZERO.items():
            if name in self._starts:
                yield self._parse(f"({name} {zero} {zero})", []).decl(), run(self._defined(name))

    def _defined(self, name: str) -> Steps[z3.ExprRef]:
        if name not in self._values:
            command: Any = parse(self._model, self._starts[name])
            if command[0] != "define-fun":
                return self._element(name, command[-1])
            _, _, parameters, sort, body = command
            self._refuse_carried(name, [[it[1] for it in parameters], sort])
            bound = self._variables(parameters)
            value = yield self._term(body, bound)
            if parameters:
                pairs = [(it, z3.Var(at, it.sort())) for at, it in enumerate(bound.values())]
                value = z3.substitute(value, *pairs)
            elif isinstance(body, list):
                value = z3.simplify(value)
            self._values[name] = value
        return self._values[name]

    def _refuse_carried(self, name: str, sorts: Sexpr) -> None:
        """Z3 cannot give a declared sort the values of a datatype."""
        if isinstance(sorts, list):
            for part in sorts if self._carried else []:
                self._refuse_carried(name, part)
        elif _key(sorts) in self._carried:
            raise SolverError(
                f"a model of Z3 cannot hold `{name}`, since the sort `{_key(sorts)}` is infinite"
            )

    def _define_helpers(self, command: Any) -> None:
        """Gives Z3 the recursive functions that the model has for its own use."""
        _, heads, bodies = command
        pending = []
        for (name, parameters, sort), body in zip(heads, bodies):
            if _key(name) not in self._names.symbols:
                bound = self._variables(parameters)
                sorts = [*(it.sort() for it in bound.values()), self._sort(sort)]
                unique = z3.FreshConst(self._integer, _key(name)).decl().name()
                self._helpers[_key(name)] = function = z3.RecFunction(unique, *sorts)
                pending.append((function, bound, body))
        for function, bound, body in pending:
            z3.RecAddDefinition(function, [*bound.values()], run(self._term(body, bound)))

    def _variables(self, pairs: list[Any]) -> Bound:
        return {_key(name): z3.FreshConst(self._sort(sort), "x") for name, sort in pairs}

    def _sort(self, expr: Sexpr) -> z3.SortRef:
        if isinstance(expr, str) and _key(expr) in self._names.sorts:
            return self._names.sorts[_key(expr)]
        if expr[0] == "Array":
            return z3.ArraySort(self._sort(expr[1]), self._sort(expr[2]))
        return self._parse("a", [], f"(declare-const a {_text(expr)})").sort()

    def _element(self, name: str, sort: Sexpr) -> z3.ExprRef:
        own = self._sort(sort)
        unused = self._unused_elements.setdefault(own, _elements(own))
        return self._values.setdefault(_key(name), next(unused))

    def _term(self, expr: Sexpr, bound: Bound) -> Steps[z3.ExprRef]:
        if isinstance(expr, str):
            if expr.isascii() and expr.isdigit():
                return self._numeral(expr)
            if expr[0] != '"' and _key(expr) in bound:
                return bound[_key(expr)]
            return (yield self._applied(expr, []))
        head, *rest = expr
        if head == "-" and isinstance(rest[0], str) and rest[0].isdigit() and not rest[1:]:
            return self._numeral(f"-{rest[0]}")
        if head in ("_", "root-obj"):
            return self._parse(_text(expr), [])
        if head == "!":
            return (yield self._term(rest[0], bound))
        if head == "as":
            name = _key(rest[0])
            if name not in self._values and name not in self._names.symbols:
                return self._element(name, rest[1])
            return (yield self._term(rest[0], bound))
        if head == "let":
            values = yield each(self._term(value, bound) for _, value in rest[0])
            own = {_key(name): value for (name, _), value in zip(rest[0], values)}
            return (yield self._term(rest[1], {**bound, **own}))
        if isinstance(head, str) and head in BINDERS:
            own = self._variables(rest[0])
            return BINDERS[head]([*own.values()], (yield self._term(rest[1], {**bound, **own})))
        arguments = yield each(self._term(argument, bound) for argument in rest)
        if isinstance(head, str):
            return (yield self._applied(head, arguments))
        if head[:2] == ["as", "const"]:
            return z3.K(self._sort(head[2]).domain(), *arguments)
        if head[0] == "as":
            return (yield self._applied(head[1], arguments))
        if head[:2] == ["_", "is"]:
            constructor = head[2] if isinstance(head[2], str) else head[2][0]
            return self._is(self._names.symbols[_key(constructor)], *arguments)
        return self._built_in(_text(head), arguments)

    def _numeral(self, digits: str) -> z3.ExprRef:
        ast = z3.Z3_mk_numeral(self._context.ref(), digits, self._integer.ast)
        return z3.IntNumRef(ast, self._context)

    def _is(self, constructor: z3.FuncDeclRef, value: z3.DatatypeRef) -> z3.BoolRef:
        sort = value.sort()
        at = next(
            at for at in range(sort.num_constructors()) if sort.constructor(at).eq(constructor)
        )
        return sort.recognizer(at)(value)

    def _applied(self, head: str, arguments: list[z3.ExprRef]) -> Steps[z3.ExprRef]:
        name = head if head[0] == '"' else _key(head)
        symbol = None if head[0] == '"' else self._names.symbols.get(name)
        is_given = symbol is not None and symbol.kind() != z3.Z3_OP_UNINTERPRETED
        if symbol is not None and is_given and symbol.arity() == len(arguments):
            return symbol(*arguments)
        if name in ("exp", "**", "^") and len(arguments) == 2:
            return _power(name, *arguments)
        if name in self._values or name in self._starts:
            return z3.substitute_vars((yield self._defined(name)), *arguments)
        if name in self._helpers:
            return self._helpers[name](*arguments)
        if name in GENERIC:
            return GENERIC[name](*arguments)
        return self._built_in(head, arguments)

    def _built_in(self, head: str, arguments: list[z3.ExprRef]) -> z3.ExprRef:
        if not arguments:
            return self._parse(head, [])
        holes = [z3.Const(f"a~{at}", it.sort()) for at, it in enumerate(arguments)]
        shape = self._parse(f"({head} {' '.join(it.decl().name() for it in holes)})", holes)
        return z3.substitute(shape, *zip(holes, arguments))

    def _parse(self, text: str, holes: list[z3.ExprRef], before: str = "") -> z3.ExprRef:
        key = (before, text, *(hole.sort() for hole in holes))
        if key not in self._parsed:
            script = f"{before}(assert (= {text} {text}))"
            known = {hole.decl().name(): hole for hole in holes}
            try:
                equations = z3.parse_smt2_string(script, decls=known, ctx=self._context)
            except z3.Z3Exception:
                raise SolverError(
                    f"this version of Z3 has no `{text:.60}`, which the model needs"
                ) from None
            self._parsed[key] = equations[0].arg(0)
        return self._parsed[key]
