"""A term means to the solver what it means to Z3, and a model comes back whole."""

import functools
import itertools
from typing import Any

import pytest
import z3
from random_terms import NAMES
from test_solver import integer, model_of

import expsmt

INT = z3.IntSort()
k, n, x, y = z3.Ints("k n x y")


def answer(*formulas: Any) -> Any:
    solver = expsmt.Solver()
    solver.add(formulas)
    return solver.check()


def text_of(*formulas: Any) -> str:
    solver = expsmt.Solver()
    solver.add(formulas)
    return solver.sexpr()


def test_a_binder_does_not_capture_a_constant_of_its_name() -> None:
    above_y = z3.Exists([x], x > y)
    assert answer(z3.Not(z3.substitute(above_y, (y, x)))) == z3.unsat
    assert answer(x == 2, z3.substitute(z3.ForAll([x], 2 * x * x >= y), (y, x))) == z3.unsat


def test_a_function_is_not_the_operator_of_its_name() -> None:
    for built_in in (x % 3, x / 3, x + 3, x * 3):
        own = z3.Function(built_in.decl().name(), INT, INT, INT)
        model_of(own(x, 3) == built_in + 1)


def test_every_name_can_have_several_sorts() -> None:
    for name in NAMES:
        thing = z3.DeclareSort(name)
        number, flag, one = (z3.Const(name, sort) for sort in (INT, z3.BoolSort(), thing))
        function = z3.Function(name, thing, INT)
        model = model_of(number == 7, flag, function(one) == number + 1)
        assert (model[number].as_long(), len(model)) == (7, 4)


def test_a_constructor_may_be_called_exp() -> None:
    tree = z3.Datatype("Expression")
    tree.declare("one")
    tree.declare("exp", ("base", tree), ("count", INT))
    tree = tree.create()
    model_of(z3.Const("tree", tree) == tree.exp(tree.one, 3))


def test_a_model_has_the_symbols_of_recursive_bodies() -> None:
    start, step = z3.Int("start"), z3.Function("step", INT, INT)
    up, down = z3.RecFunction("up", INT, INT), z3.RecFunction("down", INT, INT)
    z3.RecAddDefinition(up, [k], z3.If(k <= 0, start, down(k - 1) + 1))
    z3.RecAddDefinition(down, [k], z3.If(k <= 0, 0, 3 * up(k - 1) + step(k) * 0))
    assert model_of(up(2) == 16)[start].as_long() == 5


def test_eval_unfolds_recursion_around_large_powers() -> None:
    first = z3.RecFunction("first", INT, INT)
    z3.RecAddDefinition(first, [k], z3.If(2**k > x, k, first(k + 1)))
    model = model_of(x == 2**80)
    assert model.eval(first(0)).as_long() == 81
    assert not z3.is_int_value(model.eval(first(y)))


def test_a_recursive_function_needs_its_definition() -> None:
    solver, late = expsmt.Solver(), z3.RecFunction("late", INT, INT)
    solver.add(late(1) == 3)
    with pytest.raises(expsmt.Error, match="`late` without a definition"):
        solver.check()
    z3.RecAddDefinition(late, [k], k + 1)
    assert solver.check() == z3.unsat


@pytest.mark.filterwarnings("error")
def test_zero_to_a_negative_power_is_zero_as_in_z3() -> None:
    for base in (x, z3.IntVal(0), z3.ToReal(x)):
        assert answer(x == 0, n < 0, base**n != 0) == z3.unsat
    model_of(x == 0, n == -1, x**n == 0, 1 / x == 4)


def test_a_model_has_a_function_that_axioms_make_a_power() -> None:
    solver, triple = expsmt.Solver(), z3.Function("triple", INT, INT)
    solver.add(triple(0) == 1, z3.ForAll([k], z3.Implies(k >= 0, triple(k + 1) == 3 * triple(k))))
    solver.add(n >= 0, triple(n) == 81)
    assert solver.check() == z3.sat
    model = solver.model()
    assert [model.eval(it).as_long() for it in (n, triple(0), triple(200))] == [4, 1, 3**200]


def test_bit_vectors_can_be_divided() -> None:
    word = z3.BitVec("word", 8)
    for result in (z3.UDiv(word, 7), z3.URem(word, 7), z3.SRem(word, 7), word / 7, word % 7):
        model_of(result == 5, z3.simplify(result) == 5)


@pytest.mark.parametrize("width", [1, 3])
def test_operators_that_only_z3_has_keep_their_values(width: int) -> None:
    overflows = [functools.partial(z3.BVMulNoOverflow, signed=it) for it in (False, True)]
    words = [z3.BitVecVal(value, width) for value in range(2**width)]
    terms = [
        operation(left, right)
        for operation in (*overflows, z3.BVMulNoUnderflow, z3.RotateLeft, z3.RotateRight)
        for left, right in itertools.product(words, words)
    ]
    assert answer([term == z3.simplify(term) for term in terms]) == z3.sat


def test_what_z3_can_simplify_away_needs_no_support() -> None:
    some, others = z3.Consts("some others", z3.SetSort(INT))
    model_of(z3.Lambda([k], k + y)[x] == 3, z3.IsMember(x, z3.SetUnion(some, others)))
    model_of(z3.AtMost(x > 0, y > 0, 1), z3.AtLeast(x > 0, y > 0, 1), z3.PbEq([(x > 0, -2)], -2))
    with pytest.raises(expsmt.Error, match="unsupported: higher-order"):
        answer(z3.Lambda([k], k + y) == z3.Array("table", INT, INT))


def test_floats_strings_and_datatypes_come_back() -> None:
    number, text = z3.FP("number", z3.Float32()), z3.String("text")
    model_of(z3.fpEQ(number + 1.5, 4.0), text == z3.StringVal('"\\u{5c}u{61}\n(error "é'))
    script = """
        (declare-datatypes ((Pile 1)) ((par (T) ((none) (more (top T) (below (Pile T)))))))
        (declare-datatypes ((Tree 0) (Wood 0)) (((tree (wood Wood))) ((bare) (grown (oak Tree)))))
        (declare-const numbers (Pile Int)) (declare-const flags (Pile Bool)) (declare-const t Tree)
        (assert (= numbers (more 3 (as none (Pile Int)))))
        (assert (= flags (more true (as none (Pile Bool)))))
        (assert ((_ is grown) (wood t)))"""
    model_of(*z3.parse_smt2_string(script))


def test_patterns_are_written() -> None:
    f, g = z3.Function("f", INT, INT), z3.Function("g", INT, INT)
    axiom = z3.ForAll([x, y], f(x) < g(y), patterns=[z3.MultiPattern(f(x), g(y)), f(x + g(y))])
    (read,) = z3.parse_smt2_string(text_of(axiom))
    assert [read.pattern(at) for at in (0, 1)] == [axiom.pattern(at) for at in (0, 1)]


def doubled(count: int) -> list[Any]:
    term = x
    for _ in range(count):
        term = z3.If(term > y, term, term + 1)
    return [term > 0, z3.ForAll([x], term > 0)]


def prefixes(count: int) -> list[Any]:
    sums = [x]
    for _ in range(count):
        sums.append(sums[-1] + y)
    return [term > 0 for term in [*sums[count // 2 :][::-1], *sums]]


def alternating(count: int) -> list[Any]:
    formula = x > 0
    for _ in range(count):
        inner = z3.substitute(formula, (x, k))
        formula = z3.And(z3.ForAll([k], z3.Or(k < x, inner)), z3.Exists([k], z3.And(k > x, inner)))
    return [formula]


@pytest.mark.parametrize(("shape", "size"), [(doubled, 12), (prefixes, 100), (alternating, 6)])
def test_the_text_is_linear_in_the_shared_term(shape: Any, size: int) -> None:
    assert len(text_of(*shape(2 * size))) < 3 * len(text_of(*shape(size)))
    formulas = shape(size // 2)
    oracle, read = z3.Solver(), z3.parse_smt2_string(text_of(*formulas))
    oracle.add(z3.Or([own != other for own, other in zip(formulas, read)]))
    assert (oracle.check(), len(read)) == (z3.unsat, len(formulas))


def test_depth_is_not_limited_by_python() -> None:
    chain = z3.Datatype("Deep")
    chain.declare("bottom")
    chain.declare("over", ("under", chain))
    chain = chain.create()
    value, formula = chain.bottom, x > 0
    for _ in range(1200):
        value, formula = chain.over(value), z3.Exists([k], formula)
    deep = z3.Const("deep", chain)
    assert model_of(deep == value)[deep].eq(value)
    assert text_of(formula).count("exists") == 1200


def test_warnings_become_those_of_python() -> None:
    solver = expsmt.Solver(options=["--interpret", "pow"])
    solver.add(z3.Function("pow", INT, INT, INT)(2, n) == integer(2**k), k == 3, n > 3)
    with pytest.warns(expsmt.SolverWarning, match="^`pow` is read as exp") as caught:
        assert solver.check() == z3.unsat
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(expsmt.SolverWarning, match="line 1 column 14: .* own `exp`"):
        expsmt.solve_smtlib("(declare-fun exp (Int Int) Int) (check-sat)")
