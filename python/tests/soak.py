"""Looks for wrong answers and models of `expsmt.Solver` on random terms, with Z3 as the oracle."""

from __future__ import annotations

import argparse
import itertools
import random
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any
from unittest import mock

import z3
from random_terms import Terms

import expsmt

MILLISECONDS = 500


def by_z3(formulas: list[Any], context: Any) -> Any:
    oracle = z3.SimpleSolver(ctx=context)
    oracle.set(timeout=MILLISECONDS)
    oracle.add(formulas)
    return oracle.check()


def pinned(model: Any, terms: Terms) -> Iterator[Any]:
    """Formulas that give each symbol its value in `model`."""
    for constant in terms.constants:
        yield constant == model.eval(constant, model_completion=True)
    for function in terms.functions:
        variables = [z3.FreshConst(function.domain(at)) for at in range(function.arity())]
        call = function(*variables)
        yield z3.ForAll(variables, call == z3.ModelRef.eval(model, call))


def judge_model(model: Any, formulas: list[Any], terms: Terms) -> str | None:
    for formula in formulas:
        value = model.eval(formula, model_completion=True)
        if z3.is_false(value):
            return "a formula is false in the model"
        # Z3 leaves some comparisons of arrays as they are.
        is_open = not z3.is_true(value) and not terms.has_binders
        if is_open and by_z3([z3.Not(value)], terms.context) == z3.sat:
            return "a formula has no value in the model"
    if by_z3([*formulas, *pinned(model, terms)], terms.context) == z3.unsat:
        return "Z3 refutes the model"
    return None


def judge_check(solver: Any, asserted: list[Any], assumed: list[Any], terms: Terms) -> str:
    """The answer if nothing is wrong with it, and otherwise what is."""
    formulas = [*asserted, *assumed]
    answer = solver.check(assumed)
    if answer == z3.unknown:
        return "unknown"
    if by_z3(formulas, terms.context) not in (answer, z3.unknown):
        return f"wrong {answer}"
    if answer == z3.sat:
        return judge_model(solver.model(), formulas, terms) or "sat"
    if assumed and by_z3([*asserted, *solver.unsat_core()], terms.context) == z3.sat:
        return "the core has a model"
    return "unsat"


def trial(seed: int, tally: Counter[str]) -> str | None:
    """Runs a random series of calls on one solver, and describes the first fault."""
    chance = random.Random(seed)
    terms = Terms(chance)
    solver = expsmt.Solver(ctx=terms.context)
    solver.set(timeout=MILLISECONDS)
    short = [3, 20, 100][seed % 3]
    levels: list[list[Any]] = [[]]
    for step in [*chance.choices(["add", "push", "pop", "check"], [4, 2, 2, 3], k=12), "check"]:
        if step == "add":
            levels[-1].append(terms.formula())
            solver.add(levels[-1][-1])
        elif step == "push":
            levels.append([])
            solver.push()
        elif step == "pop" and len(levels) > 1:
            levels.pop()
            solver.pop()
        elif step == "check":
            asserted = list(itertools.chain(*levels))
            assumed = [terms.formula() for _ in range(chance.choice([0, 0, 1, 2]))]
            try:
                # These terms are short, and would seldom get a `let` or a macro otherwise.
                with mock.patch("expsmt._writing.SHORT", short):
                    outcome, detail = judge_check(solver, asserted, assumed, terms), ""
            except z3.Z3Exception as error:
                outcome, detail = "error", f" {error}"
            tally[outcome] += 1
            if outcome not in ("sat", "unsat", "unknown"):
                shown = "".join(f"\n  {it.sexpr()}" for it in [*asserted, *assumed])
                return f"seed {seed}: {outcome}{detail}{shown}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=random.randrange(10**9), help="the first seed")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print(f"Z3 {z3.get_version_string()}, from seed {arguments.seed}", flush=True)
    end = time.monotonic() + 60 * arguments.minutes
    tally: Counter[str] = Counter()
    for seed in itertools.count(arguments.seed):
        if fault := trial(seed, tally):
            tally["faults"] += 1
            print(fault, flush=True)
        if time.monotonic() >= end:
            break
    print(f"{seed - arguments.seed + 1} trials: {dict(tally.most_common())}")
    return int("faults" in tally)


if __name__ == "__main__":
    sys.exit(main())
