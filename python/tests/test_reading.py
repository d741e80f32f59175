"""Each form that a printed model can have, whether or not a search happens to produce it."""

from typing import Any

import z3

from expsmt._model import Model
from expsmt._writing import Writer

INT = z3.IntSort()
x = z3.Int("x")


def read(lines: list[str], *terms: Any) -> Any:
    writer = Writer(z3.main_ctx())
    for term in terms:
        writer.term(term)
    text = "(\n" + "".join(f"  {line}\n" for line in lines) + ")"
    return Model(text, writer.declarations, z3.main_ctx())


def test_division_by_zero_and_selectors_are_evaluated_but_not_listed() -> None:
    box = z3.Datatype("Box")
    box.declare("empty")
    box.declare("full", ("content", INT))
    box = box.create()
    lines = [
        "(define-fun x () Int (- 4))",
        "(define-fun div0 ((x!0 Int) (x!1 Int)) Int (ite (= x!0 (- 4)) 7 0))",
        "(define-fun content ((x!0 Box)) Int (ite ((_ is full) x!0) (content x!0) 9))",
    ]
    model = read(lines, x, box.empty)
    terms = [x / 0, box.content(box.empty), box.content(box.full(x))]
    assert [model.eval(term).as_long() for term in terms] == [7, 9, -4]
    assert not z3.is_int_value(model.eval(box.content(z3.Const("other", box))))
    assert z3.is_true(model.eval(z3.Exists([z3.Int("k")], x / 0 == 7)))
    assert list(map(str, model)) == ["x"]


def test_functions_and_arrays_may_have_powers_and_helpers() -> None:
    digits, table = z3.Function("digits", INT, INT), z3.Array("table", INT, INT)
    lines = [
        "(define-funs-rec ((log ((n Int)) Int)) ((ite (< n 2) 0 (+ 1 (log (div n 2))))))",
        "(define-fun digits ((x!0 Int)) Int (let ((a (log x!0))) (+ a 1)))",
        "(define-fun table () (Array Int Int) (lambda ((x!0 Int)) (** 2 x!0)))",
    ]
    model = read(lines, digits(x), table)
    terms = [table[100], table[-1], digits(table[100])]
    assert [model.eval(term).as_long() for term in terms] == [2**100, 0, 101]
