"""Walks over Z3's terms. None of them recurses, since terms can be deep."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, TypeVar

import z3

from ._program import Error

NO_TIMEOUT = 2**32 - 1
# The recursive function of Z3 that stands for `piand`.
BITWISE_AND = "expsmt.piand"
T = TypeVar("T")
# A function that would recurse yields each call instead, and is sent its result.
Steps = Generator[Any, Any, T]


class SolverError(Error, z3.Z3Exception):  # type: ignore[misc]
    """Code that was written for Z3 catches it too."""

    def __init__(self, message: str) -> None:
        z3.Z3Exception.__init__(self, message)


class Unsupported(Exception):
    """A term uses something that the solver lacks."""


def run(call: Steps[T]) -> T:
    stack, result = [call], None
    while True:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as end:
            stack.pop()
            result = end.value
            if not stack:
                return end.value  # type: ignore[no-any-return]


def each(calls: Iterable[Steps[T]]) -> Steps[list[T]]:
    results = []
    for call in calls:
        results.append((yield call))
    return results


def reachable(root: T, successors: Callable[[T], Iterable[T]]) -> list[T]:
    """`root` and all that follows it, each once. Z3's objects are told apart by their numbers."""
    found: list[Any] = [root]
    seen = {found[0].get_id()}
    for item in found:
        following: Iterable[Any] = successors(item)
        for successor in following:
            if successor.get_id() not in seen:
                seen.add(successor.get_id())
                found.append(successor)
    return found


def subterms(term: z3.ExprRef) -> list[z3.ExprRef]:
    return reachable(term, lambda part: [] if z3.is_var(part) else part.children())


def cycles(root: T, successors: Callable[[T], Iterable[T]]) -> list[list[T]]:
    """The strongly connected components from `root` on, each after those that it needs."""
    components: list[list[T]] = []
    open_items: list[Any] = []
    # An item's place among the open ones, or infinity once its component is complete.
    places: dict[int, float] = {}

    def visit(item: Any) -> Steps[float]:
        if item.get_id() in places:
            return places[item.get_id()]
        places[item.get_id()] = place = len(open_items)
        open_items.append(item)
        lowest: float = min([place, *(yield each(map(visit, successors(item))))])
        if lowest == place:
            components.append(open_items[place:])
            places.update((member.get_id(), float("inf")) for member in open_items[place:])
            del open_items[place:]
        return lowest

    run(visit(root))
    return components


def model_by_z3(context: z3.Context, *formulas: z3.BoolRef) -> z3.ModelRef:
    """A full model of trivial `formulas`, whatever the user's global settings."""
    solver = z3.SimpleSolver(ctx=context)
    solver.set(timeout=NO_TIMEOUT, rlimit=0, model=True)
    solver.add(formulas)
    setting = z3.get_param("model.user_functions")
    z3.set_param("model.user_functions", True)
    try:
        solver.check()
        return solver.model()
    finally:
        z3.set_param("model.user_functions", setting)


def interprets(model: z3.ModelRef, function: z3.FuncDeclRef) -> bool:
    return bool(z3.Z3_model_has_interp(model.ctx.ref(), model.model, function.ast))


class Definitions:
    """The bodies of recursive functions, in which `Var(i)` stands for argument i."""

    def __init__(self) -> None:
        self._model: z3.ModelRef | None = None
        self._bodies: dict[z3.FuncDeclRef, z3.ExprRef] = {}

    def body(self, function: z3.FuncDeclRef) -> z3.ExprRef:
        if function not in self._bodies:
            self._bodies[function] = self._look_up(function)
        return self._bodies[function]

    def _look_up(self, function: z3.FuncDeclRef) -> z3.ExprRef:
        if self._model is None or not interprets(self._model, function):
            # Z3 has no call for this, but each of its models lists all definitions so far.
            self._model = model_by_z3(function.ctx)
        if not interprets(self._model, function):
            raise Unsupported(f"the recursive function `{function.name()}` without a definition")
        definition = self._model[function]
        if not function.arity():
            return definition
        # Z3 has turned the first cases into a table, if they are of that form.
        body = definition.else_value()
        for *arguments, value in reversed(definition.as_list()[:-1]):
            tests = [z3.Var(at, it.sort()) == it for at, it in enumerate(arguments)]
            body = z3.If(z3.And(tests) if tests[1:] else tests[0], value, body)
        return body

    def callees(self, function: z3.FuncDeclRef) -> Iterator[z3.FuncDeclRef]:
        parts = subterms(self.body(function))
        called = (part.decl() for part in parts if z3.is_app_of(part, z3.Z3_OP_RECURSIVE))
        return (callee for callee in called if callee.name() != BITWISE_AND)
