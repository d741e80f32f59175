"""`piand` is the solver's own operator, and Z3 can evaluate it."""

import itertools

import z3

import expsmt

k, x, y = z3.Ints("k x y")


def test_a_claim_holds_at_every_width() -> None:
    solver = expsmt.Solver()
    solver.add(x >= 0, expsmt.piand(k, x, y) > x)
    assert "(piand k x y)" in solver.sexpr()
    assert solver.check() == z3.unsat


def test_a_model_evaluates_it_exactly() -> None:
    solver = expsmt.Solver()
    solver.add(expsmt.piand(k, x, -4) == 12, x < 0)
    assert solver.check() == z3.sat
    model = solver.model()
    assert model[x].as_long() & -4 & (2 ** model[k].as_long() - 1) == 12
    for width, left, right in itertools.product((-1, 0, 3, 70), (-6, 0, 13), (-1, 11)):
        value = model.eval(expsmt.piand(width, left, right))
        assert value.as_long() == left & right & (2 ** max(width, 0) - 1)


def test_an_own_function_of_its_name_stays_free() -> None:
    context = z3.Context()
    own, one = z3.Function("piand", *[z3.IntSort(context)] * 4), z3.IntVal(1, context)
    solver = expsmt.Solver(ctx=context)
    solver.add(own(1, 1, 1) == 7, expsmt.piand(one, 1, 1) == 1)
    assert solver.check() == z3.sat
    assert solver.model().eval(own(1, 1, 1)).as_long() == 7
