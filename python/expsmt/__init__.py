"""An SMT solver for integer arithmetic with exponentiation.

`solve_smtlib` runs a script. With `z3-solver` installed, `Solver` stands in for `z3.Solver`.
"""

from typing import TYPE_CHECKING

from ._program import Error, SolverWarning, solve_smtlib
from ._proof import Proof

if TYPE_CHECKING:
    from ._solver import Solver as Solver

__all__ = ["Error", "Proof", "SolverWarning", "solve_smtlib"]


def __getattr__(name: str) -> object:
    # Only `Solver` needs Z3, which may be missing and is slow to import.
    if name != "Solver":
        raise AttributeError(f"module 'expsmt' has no attribute {name!r}")
    try:
        from ._solver import Solver
    except ModuleNotFoundError as error:
        raise ImportError("expsmt.Solver takes Z3's terms: pip install z3-solver") from error
    return Solver
