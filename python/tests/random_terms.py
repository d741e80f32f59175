"""Random terms of Z3, with names that are meant to be confused."""

from __future__ import annotations

import operator
import random
from collections.abc import Callable
from typing import Any

import z3

NAMES: list[str | int] = [
    *["x", "x", "y", "f"],
    # What SMT-LIB, Z3 or expsmt already mean something by.
    *["mod", "div", "abs", "+", "-", "=", "and", "not", "ite", "true", "select", "exp", "**", "^"],
    *["let", "forall", "as", "_", "!", "Int", "Bool", "Array", "String", "bvadd", "bv1", "str.len"],
    *["div0", "mod0", "/0", "is-x", "const", "RNE", "re.all", "assert"],
    # What printers call their own variables.
    *["a!1", "x!0", "x!1", "k!0", "?x1", "$x2", "x~1", "x~2", "b~", "@x_0", "x!val!0"],
    *["", " ", "a b", "|x|", "a|b", "a\\b", "(", ")", '"', ";", "a\nb", "ñ", "1", "-1", "#b1"],
    *[":named", "{}", "{0}", "1.5"],
    0,
]
TAME_NAMES = [f"n{at}" for at in range(30)]
STRINGS = ["", "a", "ab", '"', "\\", "\\u{5c}u{61}", "\n", "é", ") ;|"]
ORDERS = [operator.lt, operator.le, operator.gt, operator.ge]
RING = [operator.add, operator.sub, operator.mul]
ON_WORDS = [
    *RING,
    *[operator.truediv, operator.mod, operator.and_, operator.xor, operator.lshift],
    *[operator.rshift, z3.UDiv, z3.URem, z3.SRem, z3.LShR, z3.RotateLeft, z3.RotateRight],
]
Shapes = list[Callable[[], Any]]


class Terms:
    """A few symbols in a context of their own, and terms over them."""

    def __init__(self, chance: random.Random) -> None:
        self.chance, self.context = chance, z3.Context()
        self.names = chance.sample(NAMES, chance.choice([2, 4, 12]))
        # Where names are tame, their faults cannot hide others.
        self.tame = chance.sample(TAME_NAMES, len(TAME_NAMES)) if chance.random() < 0.4 else []
        self.integer, self.truth = z3.IntSort(self.context), z3.BoolSort(self.context)
        self.real, self.word = z3.RealSort(self.context), z3.BitVecSort(4, self.context)
        self.string = z3.StringSort(self.context)
        self.array = z3.ArraySort(self.integer, self.integer)
        self.thing, self.chain = z3.DeclareSort(self.name(), self.context), self.datatype()
        others = [self.real, self.word, self.string, self.array, self.thing, self.chain]
        self.sorts = [self.integer, self.truth, *chance.sample(others, chance.randint(0, 2))]
        self.has_binders, self.has_powers = chance.random() < 0.5, chance.random() < 0.4
        sorts = [self.integer, self.integer, *self.sorts, *self.sorts]
        self.constants = [z3.Const(self.name(), sort) for sort in sorts]
        self.functions = [
            z3.Function(self.name(), *(self.sort() for _ in range(chance.randint(2, 3))))
            for _ in range(chance.randint(0, 2))
        ]
        self.earlier: list[Any] = []
        self.recursive: list[Any] = []
        # Z3 4 refuses a lambda in a recursive definition.
        self.has_lambdas = self.has_binders and z3.get_version()[0] > 4
        if chance.random() < 0.3:
            self.define_recursive()
        self.has_lambdas = self.has_binders

    def name(self) -> str | int:
        return self.tame.pop() if self.tame else self.chance.choice(self.names)

    def sort(self) -> Any:
        return self.chance.choice([self.integer, *self.sorts])

    def datatype(self) -> Any:
        # Z3 itself cannot tell the parts of one datatype apart if they share a name.
        usable = sorted({it for it in NAMES if isinstance(it, str) and it})
        own = [it for it in (self.name() for _ in range(5)) if it in usable]
        own += self.chance.sample(usable, 5)
        name, end, link, first, rest = list(dict.fromkeys(own))[:5]
        chain = z3.Datatype(name, self.context)
        chain.declare(end)
        chain.declare(link, (first, self.integer), (rest, chain))
        return chain.create()

    def define_recursive(self) -> None:
        """One function, or two that call each other. Each call is on a smaller number."""
        names = list(dict.fromkeys(self.name() for _ in range(2)))[: self.chance.randint(1, 2)]
        group = [z3.RecFunction(name, *[self.integer] * 3) for name in names]
        count, other = self.constants[0], z3.FreshConst(self.integer)
        for function, callee in zip(group, reversed(group)):
            start, step = (self.term(self.integer, 1) for _ in range(2))
            call = self.chance.choice([operator.add, operator.sub])(callee(count - 1, step), other)
            z3.RecAddDefinition(function, [count, other], z3.If(count <= 0, start, call))
        self.recursive = group

    def formula(self) -> Any:
        if self.has_binders and self.has_powers and self.chance.random() < 0.05:
            return self.power_by_axioms()
        if self.chance.random() < 0.3:
            return self.differs_from_instance()
        return self.term(self.truth, self.chance.randint(1, 4))

    def differs_from_instance(self) -> Any:
        """It has a model only if a term means one thing with constants and another with values."""
        term, integers = self.term(self.sort(), 2), self.constants[:2]
        if self.has_binders and self.chance.random() < 0.5:
            term = self.quantified(self.chance.choice(ORDERS)(integers[0], integers[1]))
        elif self.has_powers and self.chance.random() < 0.5:
            term = self.power(*integers)
        pairs = [(it, self.integer.cast(self.chance.randint(-1, 1))) for it in integers]
        return z3.And(*(it == value for it, value in pairs), term != z3.substitute(term, *pairs))

    def power_by_axioms(self) -> Any:
        power, n = z3.Function(self.name(), self.integer, self.integer), self.constants[0]
        self.functions.append(power)
        base = self.chance.randint(2, 3)
        step = z3.ForAll([n], z3.Implies(n >= 0, power(n + 1) == base * power(n)))
        return z3.And(power(0) == 1, step, power(n) == base ** self.chance.randint(0, 4))

    def term(self, sort: Any, depth: int) -> Any:
        if depth <= 0:
            return self.leaf(sort)
        if sort.eq(self.integer) and self.chance.random() < 0.03:
            return self.namesake(self.leaf(sort), self.leaf(sort))
        known = [term for term in self.earlier if term.sort().eq(sort)]
        if known and self.chance.random() < 0.15:
            return self.chance.choice(known)

        def part(own: Any = sort) -> Any:
            return self.term(own, depth - self.chance.randint(1, 2))

        shapes: Shapes = [lambda: z3.If(part(self.truth), part(), part())]
        if fitting := [it for it in self.functions if it.range().eq(sort)]:
            function = self.chance.choice(fitting)
            shapes += [
                lambda: function(*(part(function.domain(at)) for at in range(function.arity())))
            ] * 2
        for own, more in [
            (self.truth, self.truths),
            (self.integer, self.integers),
            (self.real, self.reals),
            (self.word, self.words),
            (self.string, self.strings),
            (self.array, self.arrays),
            (self.chain, self.chains),
        ]:
            shapes += more(part) if own.eq(sort) else []
        self.earlier.append(self.chance.choice(shapes)())
        return self.earlier[-1]

    def namesake(self, left: Any, right: Any) -> Any:
        """The difference of an operator and a function that is called the same."""
        built_in = self.chance.choice([operator.mod, operator.truediv, operator.add])(left, right)
        function = z3.Function(built_in.decl().name(), *[self.integer] * 3)
        self.functions.append(function)
        return function(left, right) - built_in

    def leaf(self, sort: Any) -> Any:
        number = self.chance.randint(-3, 4)
        leaves = [it for it in self.constants if it.sort().eq(sort)]
        if sort.eq(self.string):
            leaves.append(z3.StringVal(self.chance.choice(STRINGS), self.context))
        elif sort.eq(self.real):
            leaves.append(z3.Q(number, 2, self.context))
        elif sort.eq(self.integer) or sort.eq(self.word):
            leaves += [sort.cast(number)] * 2
        return self.chance.choice(leaves)

    def has(self, sort: Any) -> bool:
        return any(sort.eq(own) for own in self.sorts)

    def truths(self, part: Callable[..., Any]) -> Shapes:
        pick, sort = self.chance.choice, self.sort()
        shapes: Shapes = [
            lambda: z3.Not(part()),
            lambda: pick([z3.And, z3.Or])(
                *(part() for _ in range(pick([0, 1, 2, 3]))), self.context
            ),
            lambda: pick([z3.Implies, z3.Xor])(part(), part()),
            lambda: z3.Distinct(*(part(sort) for _ in range(pick([1, 2, 3])))),
            lambda: pick([z3.PbLe, z3.PbGe, z3.PbEq])([(part(), 1), (part(), 2)], pick([1, 2])),
            *[lambda: part(sort) == part(sort)] * 4,
            *[lambda: pick(ORDERS)(part(self.integer), part(self.integer))] * 3,
        ]
        if self.has_binders:
            shapes += [lambda: self.quantified(part())] * 4
        if self.has(self.word):
            shapes.append(lambda: pick([*ORDERS, z3.ULT])(part(self.word), part(self.word)))
            shapes += [
                lambda: z3.BVMulNoOverflow(part(self.word), part(self.word), pick([False, True])),
                lambda: z3.BVMulNoUnderflow(part(self.word), part(self.word)),
            ]
        if self.has(self.string):
            shapes.append(lambda: z3.PrefixOf(part(self.string), part(self.string)))
            shapes.append(lambda: z3.InRe(part(self.string), z3.Star(z3.Re("a", self.context))))
        if self.has(self.chain):
            shapes.append(lambda: self.chain.recognizer(pick([0, 1]))(part(self.chain)))
        return shapes

    def quantified(self, body: Any) -> Any:
        chosen = self.chance.sample(self.constants, self.chance.randint(1, 2))
        variables = list({it.get_id(): it for it in chosen}.values())
        patterns = [
            function(*variables)
            for function in self.functions
            if [function.domain(at) for at in range(function.arity())]
            == [variable.sort() for variable in variables]
        ]
        if self.chance.random() < 0.5:
            other = self.leaf(variables[0].sort())
            body = self.chance.choice([z3.And, z3.Or])(body, variables[0] != other)
        binder = self.chance.choice([z3.ForAll, z3.Exists])
        return self.with_clash(binder(variables, body, patterns=patterns), variables[0])

    def with_clash(self, binder: Any, variable: Any) -> Any:
        """Puts the constant that `variable` is named after under `binder`, where it stays free."""
        alike = [it for it in self.constants if it.sort().eq(variable.sort())]
        return z3.substitute(binder, (self.chance.choice(alike), variable))

    def integers(self, part: Callable[..., Any]) -> Shapes:
        pick, variable = self.chance.choice, self.constants[0]
        shapes: Shapes = [
            *[lambda: pick(RING)(part(), part())] * 3,
            lambda: pick([operator.truediv, operator.mod])(part(), part()),
            lambda: -part(),
            lambda: z3.Sum([part() for _ in range(pick([1, 3]))]),
        ]
        if self.has_powers:
            shapes += [lambda: self.power(part(), part())] * 3
        if self.recursive:
            shapes += [lambda: pick(self.recursive)(part() % 4, part())] * 3
        if self.has_lambdas:
            shapes.append(lambda: self.with_clash(z3.Lambda([variable], part()), variable)[part()])
        for sort, to_integer in [
            (self.real, z3.ToInt),
            (self.word, z3.BV2Int),
            (self.string, z3.Length),
            (self.array, lambda array: array[part()]),
            (self.chain, self.chain.accessor(1, 0)),
        ]:
            if self.has(sort):
                shapes.append(lambda sort=sort, it=to_integer: it(part(sort)))  # type: ignore[misc]
        return shapes

    def power(self, base: Any, exponent: Any) -> Any:
        """Its exponent is small enough for Z3 to judge it."""
        exponent = exponent % 5 - 2
        if (base**exponent).is_int():
            return base**exponent
        # Z3 4 leaves 0 ** 0 open.
        return z3.ToInt(base ** z3.If(exponent == 0, 3, exponent))

    def reals(self, part: Callable[..., Any]) -> Shapes:
        return [
            lambda: self.chance.choice([*RING, operator.truediv])(part(), part()),
            lambda: z3.ToReal(part(self.integer)),
            lambda: part() ** self.chance.choice([-1, 2]),
        ]

    def words(self, part: Callable[..., Any]) -> Shapes:
        return [
            *[lambda: self.chance.choice(ON_WORDS)(part(), part())] * 4,
            lambda: z3.simplify(z3.UDiv(self.leaf(self.word), 3)),
            lambda: z3.Extract(5, 2, z3.Concat(part(), ~part())),
            lambda: z3.Extract(4, 1, z3.SignExt(1, part())),
            lambda: z3.RotateLeft(part(), 1),
            lambda: z3.Int2BV(part(self.integer), 4),
        ]

    def strings(self, part: Callable[..., Any]) -> Shapes:
        return [
            lambda: z3.Concat(part(), part()),
            lambda: z3.SubString(part(), part(self.integer), 1),
            lambda: z3.Replace(part(), part(), part()),
        ]

    def arrays(self, part: Callable[..., Any]) -> Shapes:
        return [
            lambda: z3.Store(part(), part(self.integer), part(self.integer)),
            lambda: z3.K(self.integer, self.integer.cast(self.chance.randint(0, 1))),
        ]

    def chains(self, part: Callable[..., Any]) -> Shapes:
        return [
            self.chain.constructor(0),
            lambda: self.chain.constructor(1)(part(self.integer), part()),
            lambda: self.chain.accessor(1, 1)(part()),
        ]
