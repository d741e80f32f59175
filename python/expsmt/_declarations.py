"""The sorts and symbols that a script has declared, each under a name that nothing else has."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import z3

from ._operators import FLOAT_LITERALS, OPERATORS
from ._terms import Unsupported, cycles

# `exp` is missing on purpose: `--interpret exp` needs that name, and the solver warns of it.
OTHER_WORDS = """
    _ as exists forall lambda let match par const is assert echo exit pop push reset
    BINARY DECIMAL HEXADECIMAL NUMERAL STRING ite iff implies ** ^ int.pow2 int.log2 div0 mod0 /0
    piand root-obj as-array RNE RNA RTP RTN RTZ Bool Int Real Array BitVec String RegLan RegEx Seq
    RoundingMode FloatingPoint Float16 Float32 Float64 Float128
"""
RESERVED = {*OPERATORS, *FLOAT_LITERALS, *OTHER_WORDS.split()}
# Solvers make up names with `!`, `@` and `.`, and this package makes up names with `~`.
NEEDS_SUFFIX = re.compile(r"^$|^[@.]|^is-|[!~]")
UNQUOTABLE = re.compile(r"[|\\\x00-\x1f\x7f]|^[@.]")
SIMPLE = re.compile(r"(?!-*[0-9])[A-Za-z0-9~!@$%^&*_+=<>.?/-]+")
PLAIN_SORTS = {
    z3.Z3_BOOL_SORT: "Bool",
    z3.Z3_INT_SORT: "Int",
    z3.Z3_REAL_SORT: "Real",
    z3.Z3_ROUNDING_MODE_SORT: "RoundingMode",
}


@dataclass
class Level:
    """What a `pop` takes back."""

    commands: list[str] = field(default_factory=list)
    entries: list[tuple[dict[Any, Any], Any]] = field(default_factory=list)

    def enter(self, table: dict[Any, Any], key: Any, value: Any) -> None:
        if key not in table:
            table[key] = value
            self.entries.append((table, key))


def quoted(name: str) -> str:
    return name if SIMPLE.fullmatch(name) else f"|{name}|"


def members(datatype: z3.DatatypeSortRef) -> Iterator[tuple[z3.FuncDeclRef, list[z3.FuncDeclRef]]]:
    """Each constructor with its selectors."""
    for at in range(datatype.num_constructors()):
        constructor = datatype.constructor(at)
        yield constructor, [datatype.accessor(at, it) for it in range(constructor.arity())]


def domain(function: z3.FuncDeclRef) -> list[z3.SortRef]:
    return [function.domain(at) for at in range(function.arity())]


class Declarations:
    def __init__(self) -> None:
        self.levels = [Level()]
        # By name, without bars. They also keep Z3 from reusing the addresses below.
        self.symbols: dict[str, z3.FuncDeclRef] = {}
        self.sorts: dict[str, z3.SortRef] = {}
        # The text for a sort or a symbol, by its address.
        self._spellings: dict[int, str] = {}
        self._numbers = itertools.count(1)

    def pop(self) -> None:
        for table, key in self.levels.pop().entries:
            del table[key]

    def snapshot(self) -> Declarations:
        """The names as they are now, to be looked up after later changes."""
        copy = Declarations()
        copy.symbols, copy.sorts = self.symbols.copy(), self.sorts.copy()
        copy._spellings = self._spellings.copy()
        return copy

    def fresh(self, stem: str) -> str:
        return f"{UNQUOTABLE.sub('_', stem)}~{next(self._numbers)}"

    def spelling(self, thing: z3.FuncDeclRef | z3.SortRef) -> str | None:
        return self._spellings.get(thing.ast.value)

    def name(self, thing: z3.FuncDeclRef | z3.SortRef) -> str:
        """Gives it its own name if that is free, and otherwise one like it."""
        table = self.sorts if isinstance(thing, z3.SortRef) else self.symbols
        name = thing.name()
        if (
            name in table
            or name in RESERVED
            or NEEDS_SUFFIX.search(name)
            or UNQUOTABLE.search(name)
        ):
            name = self.fresh(name)
        self.levels[-1].enter(table, name, thing)
        self.levels[-1].enter(self._spellings, thing.ast.value, quoted(name))
        return quoted(name)

    def symbol(self, function: z3.FuncDeclRef) -> str:
        """The name of an uninterpreted symbol, which is declared if need be."""
        if (name := self.spelling(function)) is None:
            signature = (
                f"({' '.join(map(self.sort, domain(function)))}) {self.sort(function.range())}"
            )
            name = self.name(function)
            self.levels[-1].commands.append(f"(declare-fun {name} {signature})\n")
        return name

    def member(self, function: z3.FuncDeclRef, datatype: z3.SortRef) -> str:
        """The name of a constructor or a selector."""
        self.sort(datatype)
        if (name := self.spelling(function)) is None:
            raise Unsupported(f"two datatypes called `{datatype.name()}`")
        return name

    def sort(self, sort: z3.SortRef) -> str:
        """Its text. It is declared if need be."""
        if text := self.spelling(sort) or PLAIN_SORTS.get(kind := sort.kind()):
            return text
        if kind == z3.Z3_BV_SORT:
            return f"(_ BitVec {sort.size()})"
        if kind == z3.Z3_FLOATING_POINT_SORT:
            return f"(_ FloatingPoint {sort.ebits()} {sort.sbits()})"
        if kind == z3.Z3_ARRAY_SORT:
            if not sort.eq(z3.ArraySort(sort.domain(), sort.range())):
                raise Unsupported("arrays with several indices")
            return f"(Array {self.sort(sort.domain())} {self.sort(sort.range())})"
        if kind == z3.Z3_SEQ_SORT and sort.is_string():
            return "String"
        if kind == z3.Z3_RE_SORT and sort.basis().is_string():
            return "RegLan"
        if kind == z3.Z3_UNINTERPRETED_SORT:
            self.levels[-1].commands.append(f"(declare-sort {self.name(sort)} 0)\n")
        elif kind == z3.Z3_DATATYPE_SORT:
            for group in cycles(sort, self._undeclared_parts):
                if datatypes := [it for it in group if it.kind() == kind]:
                    self._declare_datatypes(datatypes)
                else:
                    # An unsupported sort must fail before a datatype with it has a name.
                    self.sort(group[0])
        else:
            is_sequence = kind in (z3.Z3_SEQ_SORT, z3.Z3_RE_SORT)
            raise Unsupported("sequences" if is_sequence else f"the sort `{sort.sexpr()}`")
        return self._spellings[sort.ast.value]

    def _undeclared_parts(self, sort: z3.SortRef) -> list[z3.SortRef]:
        parts = []
        if sort.kind() == z3.Z3_ARRAY_SORT:
            parts = [sort.domain(), sort.range()]
        elif sort.kind() == z3.Z3_DATATYPE_SORT:
            parts = [part for constructor, _ in members(sort) for part in domain(constructor)]
        return [part for part in parts if self.spelling(part) is None]

    def _declare_datatypes(self, datatypes: list[z3.SortRef]) -> None:
        heads = " ".join(f"({self.name(datatype)} 0)" for datatype in datatypes)
        bodies = []
        for datatype in datatypes:
            cases = []
            for constructor, selectors in members(datatype):
                fields = (f" ({self.name(it)} {self.sort(it.range())})" for it in selectors)
                cases.append(f"({self.name(constructor)}{''.join(fields)})")
            bodies.append(f"({' '.join(cases)})")
        self.levels[-1].commands.append(f"(declare-datatypes ({heads}) ({' '.join(bodies)}))\n")
