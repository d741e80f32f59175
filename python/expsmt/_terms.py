"""Z3's terms as SMT-LIB text with the same meaning, and walks over them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

import z3

NAME = r"\|[^|]*\||[^\s()|]+"


def script(formulas: Sequence[z3.BoolRef], context: z3.Context) -> str:
    """Declares and asserts `formulas`."""
    printer = z3.SimpleSolver(ctx=context)
    printer.add(*formulas)
    text: str = printer.sexpr()
    if "(define-funs-rec " in text:
        # Z3 gives each call of a recursive function an index, which SMT-LIB does not have.
        for name in set(re.findall(rf"\(_ ({NAME}) 0\)", text)):
            if re.search(rf"\( ?{re.escape(name)} \([()]", text):
                text = text.replace(f"(_ {name} 0)", name)
    # Z3 4 types every power as Real. Widening the arguments keeps its value on negative exponents.
    if (z3.Int("n", context) ** 2).is_real():
        return "(define-fun ^ ((b Real) (e Real)) Real (** b e))" + text
    return text


def subterms(roots: Iterable[z3.ExprRef], *, into_quantifiers: bool) -> Iterator[z3.ExprRef]:
    """Each subterm once, after its arguments. It does not recurse, since terms can be deep."""
    seen: set[int] = set()
    pending = [(root, False) for root in roots]
    while pending:
        term, is_ready = pending.pop()
        if is_ready:
            yield term
        elif term.get_id() not in seen:
            seen.add(term.get_id())
            pending.append((term, True))
            if z3.is_app(term) or into_quantifiers:
                pending.extend((argument, False) for argument in term.children())


def symbols(formulas: Iterable[z3.ExprRef]) -> tuple[list[z3.FuncDeclRef], dict[str, z3.SortRef]]:
    """The uninterpreted symbols of `formulas`, and their declared sorts by name."""
    declarations, sorts = {}, {}
    for term in subterms(formulas, into_quantifiers=True):
        sorts[term.sort().get_id()] = term.sort()
        if z3.is_app_of(term, z3.Z3_OP_UNINTERPRETED):
            declarations[term.decl().get_id()] = term.decl()
    return list(declarations.values()), named_sorts(sorts.values())


def named_sorts(roots: Iterable[z3.SortRef]) -> dict[str, z3.SortRef]:
    """The declared sorts that `roots` are made of."""
    found: dict[str, z3.SortRef] = {}
    pending = list(roots)
    while pending:
        sort = pending.pop()
        if sort.kind() == z3.Z3_ARRAY_SORT:
            pending += [sort.domain(), sort.range()]
        elif sort.kind() == z3.Z3_UNINTERPRETED_SORT:
            found[sort.name()] = sort
        elif sort.kind() == z3.Z3_DATATYPE_SORT and sort.name() not in found:
            found[sort.name()] = sort
            for constructor in map(sort.constructor, range(sort.num_constructors())):
                pending += map(constructor.domain, range(constructor.arity()))
    return found
