"""An SMT solver for integer arithmetic with exponentiation.

`solve_smtlib` runs a script. With `z3-solver` installed, `Solver` stands in for `z3.Solver`.
"""

from typing import TYPE_CHECKING

from ._program import Error, SolverWarning, solve_smtlib
from ._proof import Proof

if TYPE_CHECKING:
    from ._bitwise import piand as piand
    from ._solver import Solver as Solver

__all__ = ["Error", "Proof", "SolverWarning", "solve_smtlib"]


def __getattr__(name: str) -> object:
    # Only these need Z3, which may be missing and is slow to import.
    if name not in ("Solver", "piand"):
        raise AttributeError(f"module 'expsmt' has no attribute {name!r}")
    try:
        from ._bitwise import piand
        from ._solver import Solver
    except ModuleNotFoundError as error:
        raise ImportError(f"expsmt.{name} takes Z3's terms: pip install z3-solver") from error
    return Solver if name == "Solver" else piand
