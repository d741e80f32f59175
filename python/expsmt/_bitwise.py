"""The bitwise and of integers, which Z3 lacks."""

from __future__ import annotations

import z3

from ._terms import BITWISE_AND


def piand(k: z3.ArithRef | int, x: z3.ArithRef | int, y: z3.ArithRef | int) -> z3.ArithRef:
    """The bitwise and of `x % 2**k` and `y % 2**k`, and 0 for `k <= 0`.

    To Z3 it is a recursive function, so that Z3's own solvers and models agree on its meaning.
    """
    contexts = (part.ctx for part in (k, x, y) if isinstance(part, z3.ExprRef))
    context = next(contexts, z3.main_ctx())
    # Z3 refuses a second definition in one context.
    if not hasattr(context, "expsmt_piand"):
        context.expsmt_piand = _defined(context)
    return context.expsmt_piand(k, x, y)


def _defined(context: z3.Context) -> z3.FuncDeclRef:
    function = z3.RecFunction(BITWISE_AND, *[z3.IntSort(context)] * 4)
    k, x, y = z3.Ints("k x y", context)
    last = z3.If(x % 2 == 0, 0, y % 2)
    body = z3.If(z3.Or(k <= 0, x == 0, y == 0), 0, 2 * function(k - 1, x / 2, y / 2) + last)
    z3.RecAddDefinition(function, [k, x, y], body)
    return function
