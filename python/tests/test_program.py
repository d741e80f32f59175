"""Scripts as text, and the life of the process."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import expsmt

ENDLESS = """
import expsmt, signal, z3
# A shell's background job inherits a SIGINT that is ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
x, y, z, n = z3.Ints("x y z n")
solver = expsmt.Solver()
solver.add(x > 2, y > 2, z > 2, n > 2, x**n + y**n == z**n)
solver.check()
"""


def test_a_script_gives_its_replies() -> None:
    script = "(declare-const |ñ| Int) (assert (= (** 3 |ñ|) 243)) (check-sat) (eval |ñ|)"
    assert expsmt.solve_smtlib(script, timeout=60) == "sat\n5\n"


def test_errors_name_the_place_and_the_cause() -> None:
    with pytest.raises(expsmt.Error, match=r"line 2 column 12: unknown symbol `?y"):
        expsmt.solve_smtlib("(declare-const x Int)\n(assert (< y x)) (check-sat)")
    with pytest.raises(expsmt.Error, match="--no-such-thing"):
        expsmt.solve_smtlib("(check-sat)", options=["--no-such-thing"])


def test_scripts_need_no_z3() -> None:
    code = "import sys; sys.modules['z3'] = None; import expsmt\n"
    code += "print(expsmt.solve_smtlib('(check-sat)'), end=''); expsmt.Solver"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert run.stdout == "sat\n"
    assert "pip install z3-solver" in run.stderr


def status_of(process: int) -> str:
    try:
        return Path(f"/proc/{process}/stat").read_text(errors="replace")
    except OSError:
        return ""


def running_solvers(parent: int) -> list[int]:
    processes = (int(entry) for entry in os.listdir("/proc") if entry.isdigit())
    statuses = ((process, status_of(process).split()) for process in processes)
    return [it for it, words in statuses if words[1:2] == ["(expsmt)"] and words[3] == str(parent)]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_a_signal(ending: signal.Signals) -> None:
    patience = time.monotonic() + 60
    with subprocess.Popen([sys.executable, "-c", ENDLESS], stderr=subprocess.PIPE) as client:
        try:
            while not (solvers := running_solvers(client.pid)) and time.monotonic() < patience:
                time.sleep(0.05)
            client.send_signal(ending)
            complaint = client.communicate(timeout=60)[1]
        finally:
            client.kill()
    assert (b"KeyboardInterrupt" in complaint) == (ending == signal.SIGINT)
    while status_of(solvers[0]).split()[2:3] not in ([], ["Z"]):
        assert time.monotonic() < patience
        time.sleep(0.05)
