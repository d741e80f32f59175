"""One process serves a `Solver` from check to check, and losing it loses nothing."""

import copy
import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest
import z3
from test_program import running_solvers, status_of

import expsmt
from expsmt._process import Process
from expsmt._session import MOST_PROCESSES

n, x, y, z = z3.Ints("n x y z")
ENDLESS = z3.And(x > 2, y > 2, z > 2, n > 2, x**n + y**n == z**n)


def children() -> list[int]:
    return running_solvers(os.getpid())


def wait_for(condition: Callable[[], object]) -> None:
    patience = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < patience
        time.sleep(0.01)


def checked(value: int, **arguments: Any) -> Any:
    solver = expsmt.Solver(**arguments)
    solver.add(x == value)
    assert solver.check() == z3.sat
    return solver


def value_of_x(solver: Any) -> int:
    return int(solver.model()[x].as_long())


@pytest.fixture(autouse=True)
def no_process_is_left() -> Iterator[None]:
    gc.collect()
    yield
    gc.collect()
    assert not children()


@pytest.fixture
def sent(monkeypatch: pytest.MonkeyPatch) -> list[str]:
    texts, exchange = [], Process.exchange

    def recording(process: Process, commands: str) -> tuple[str, str]:
        texts.append(commands)
        return exchange(process, commands)

    monkeypatch.setattr(Process, "exchange", recording)
    return texts


def test_a_round_sends_only_what_changed(sent: list[str]) -> None:
    solver, xs = expsmt.Solver(), z3.IntVector("x", 300)
    total = z3.Sum(xs)
    solver.add([it >= 0 for it in xs], total < 1000)
    processes = set()
    for bound in range(-3, 4):
        with solver:
            solver.add(total < bound, n == bound)
            assert solver.check(y == bound) == (z3.sat if bound > 0 else z3.unsat)
        processes.update(children())
    assert len(processes) == 1
    assert len(sent[0]) > 10_000
    assert max(map(len, sent[1:])) < 300


def test_a_model_outlasts_its_level_and_its_solver() -> None:
    solver, models = expsmt.Solver(), []
    for value in range(3):
        with solver:
            solver.add(z3.Int(f"own{value}") == 1, x == value)
            solver.check()
        solver.add(y > value)
        models.append(solver.model())
    del solver
    assert not children()
    assert [model[x].as_long() for model in models] == [0, 1, 2]
    assert sorted(map(str, models[2])) == ["own2", "x", "y"]


def test_a_name_is_free_again_after_a_pop_or_a_reset() -> None:
    solver = expsmt.Solver()
    with solver:
        solver.add(z3.Bool("x"), False)
        assert solver.check() == z3.unsat
    solver.add(x == 1)
    assert solver.check() == z3.sat
    solver.reset()
    solver.add(x == 2)
    assert (solver.check(), value_of_x(solver)) == (z3.sat, 2)


def test_a_process_that_died_between_calls_is_replaced() -> None:
    solver = checked(4)
    os.kill(children()[0], signal.SIGKILL)
    assert value_of_x(solver) == 4
    for child in children():
        os.kill(child, signal.SIGKILL)
    assert solver.check(x > 4, y > 0) == z3.unsat
    os.kill(children()[0], signal.SIGKILL)
    assert list(map(str, solver.unsat_core())) == ["x > 4"]


@pytest.mark.parametrize("is_ctrl_c", [False, True])
def test_a_solver_goes_on_after_a_check_was_cut_off(is_ctrl_c: bool) -> None:
    solver = expsmt.Solver()
    solver.add(x > 0)

    def cut_off() -> None:
        wait_for(children)
        if is_ctrl_c:
            os.kill(os.getpid(), signal.SIGINT)
        else:
            os.kill(children()[0], signal.SIGKILL)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=cut_off).start()
    try:
        with pytest.raises(KeyboardInterrupt if is_ctrl_c else expsmt.Error):
            solver.check(ENDLESS)
    finally:
        signal.signal(signal.SIGINT, handler)
    wait_for(lambda: not children())
    assert (solver.check(x < 2), value_of_x(solver)) == (z3.sat, 1)


def test_a_solver_goes_on_after_a_limit_or_an_error() -> None:
    solver = checked(5)
    solver.set(timeout=50)
    assert solver.check(z3.substitute(ENDLESS, (x, z3.Int("w")))) == z3.unknown
    solver.set(timeout=0)
    with solver:
        solver.add(z3.BitVec("too wide", 100_000) == 0, ENDLESS)
        with pytest.raises(expsmt.Error, match="bits in a bit-vector"):
            solver.check()
    assert (solver.check(), value_of_x(solver)) == (z3.sat, 5)


def test_options_that_solve_nothing_are_an_error() -> None:
    with pytest.raises(expsmt.Error, match="does not answer commands"):
        checked(1, options=["--convert"])


def test_a_total_timeout_counts_for_each_check() -> None:
    solver = checked(1, options=["--total-timeout", "600"])
    first = children()
    assert solver.check() == z3.sat
    assert children() != first


def test_a_copy_goes_its_own_way() -> None:
    for make_copy in (copy.copy, copy.deepcopy):
        solver = checked(3)
        solver.push()
        other = make_copy(solver)
        assert value_of_x(other) == 3
        other.add(x > 3)
        assert (other.check(), solver.check()) == (z3.unsat, z3.sat)
        other.pop()
        assert (other.check(), solver.num_scopes()) == (z3.sat, 1)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_leaves_the_process_of_its_parent_alone() -> None:
    solver = checked(6)
    before = children()
    if (child := os.fork()) == 0:
        is_right = False
        try:
            is_right = value_of_x(solver) == 6 and solver.check(x > 6) == z3.unsat
            del solver
        finally:
            os._exit(int(not is_right))
    assert os.waitpid(child, 0)[1] == 0
    assert (value_of_x(solver), solver.check(), children()) == (6, z3.sat, before)


def test_a_process_outlives_the_thread_that_started_it() -> None:
    solvers = [expsmt.Solver() for _ in range(4)]
    for value, solver in enumerate(solvers):
        solver.add(x == value, 2**x == y)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(expsmt.Solver.check, solvers)) == [z3.sat] * 4
    before = children()
    assert [(it.check(), value_of_x(it)) for it in solvers] == [(z3.sat, at) for at in range(4)]
    assert children() == before
    assert all(status_of(child).split()[2] != "Z" for child in before)


def test_many_solvers_share_a_few_processes() -> None:
    solvers = [checked(value) for value in range(3 * MOST_PROCESSES)]
    assert len(children()) == MOST_PROCESSES
    assert list(map(value_of_x, solvers)) == list(range(len(solvers)))
