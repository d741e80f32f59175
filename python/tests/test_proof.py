"""`Solver.proof`, judged by the `expsmt-check` that lies beside the solver."""

import copy
import os
import subprocess
from pathlib import Path

import pytest
import z3

import expsmt
from expsmt._program import _installed_program

n, x = z3.Ints("n x")
SHOWN = (0, "check 1: unsat\n")


def verdict(proof: expsmt.Proof, folder: Path) -> tuple[int, str]:
    solver = os.environ.get("EXPSMT_PROGRAM") or _installed_program()
    (folder / "problem").write_text(proof.problem, encoding="utf-8")
    (folder / "certificate").write_text(proof.certificate, encoding="utf-8")
    command = [str(Path(solver).absolute().with_name("expsmt-check")), "problem", "certificate"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return result.returncode, result.stdout


def test_the_checker_accepts_a_proof_for_its_own_problem_only(tmp_path: Path) -> None:
    solver = expsmt.Solver()
    solver.add(n >= 1, n**2 < 1)
    assert solver.check() == z3.unsat
    proof = solver.proof()
    assert verdict(proof, tmp_path) == SHOWN
    weaker = expsmt.Solver()
    weaker.add(n >= 1, n**2 < 2)
    assert verdict(expsmt.Proof(weaker.to_smt2(), proof.certificate), tmp_path) == (1, "")


def test_a_variable_exponent_has_a_proof_unless_z3_makes_its_power_real(tmp_path: Path) -> None:
    solver = expsmt.Solver()
    assert solver.check(n >= 0, 2**n < 1) == z3.unsat
    if (2**n).is_real():
        with pytest.raises(expsmt.Error, match="a power of reals is outside"):
            solver.proof()
    else:
        assert verdict(solver.proof(), tmp_path) == SHOWN


def test_a_proof_is_of_the_last_check_with_its_levels_and_assumptions(tmp_path: Path) -> None:
    solver, odd = expsmt.Solver(), z3.Int("mod é")
    solver.assert_and_track(n > 2, "large")
    assert solver.check() == z3.sat
    with solver:
        solver.add(x > 0, x < 0)
        assert solver.check() == z3.unsat
    with solver:
        solver.add(odd == n**3)
        assert solver.check(odd < 27) == z3.unsat
    proof = solver.proof()
    assert verdict(proof, tmp_path) == SHOWN
    assert " x " not in proof.problem
    assert len(solver.unsat_core()) == 2
    assert verdict(solver.proof(), tmp_path) == SHOWN
    # A copy has no process yet, so it repeats the check.
    assert verdict(copy.copy(solver).proof(), tmp_path) == SHOWN


def test_the_lack_of_a_proof_is_an_error_that_leaves_the_solver_usable() -> None:
    solver, word = expsmt.Solver(), z3.BitVec("word", 8)
    with pytest.raises(expsmt.Error, match="proof is not available"):
        solver.proof()
    assert solver.check(word * 2 == 1) == z3.unsat
    with pytest.raises(expsmt.Error, match=r"^there is no proof: .*other theories"):
        solver.proof()
    assert solver.check() == z3.sat
    with pytest.raises(expsmt.Error, match="proof is not available"):
        solver.proof()
