"""The interface of `z3.Solver`. Each check is one run of the program."""

from __future__ import annotations

import re
import subprocess
from collections.abc import Iterable, Iterator
from typing import Any

import z3

from ._model import Model
from ._program import Error, finish, start
from ._terms import script

ANSWERS = {"sat": z3.sat, "unsat": z3.unsat, "unknown": z3.unknown}
NO_TIMEOUT = 2**32 - 1


class SolverError(Error, z3.Z3Exception):  # type: ignore[misc]
    """Code that was written for Z3 catches it too."""

    def __init__(self, message: str) -> None:
        z3.Z3Exception.__init__(self, message)


def _flattened(arguments: Iterable[Any]) -> Iterator[Any]:
    for argument in arguments:
        if isinstance(argument, (z3.AstVector, z3.Goal, Iterable)) and not isinstance(
            argument, str
        ):
            yield from _flattened(argument)
        else:
            yield argument


class Solver:
    """Stands in for `z3.Solver`. `options` are those of the `expsmt` program."""

    def __init__(self, ctx: z3.Context | None = None, *, options: Iterable[str] = ()) -> None:
        self.ctx = ctx or z3.main_ctx()
        self._options = list(options)
        self._settings: dict[str, Any] = {}
        self._running: subprocess.Popen[bytes] | None = None
        self._is_interrupted = False
        self.reset()

    def reset(self) -> None:
        self._assertions: list[z3.BoolRef] = []
        self._tracked: list[z3.BoolRef] = []
        self._levels: list[tuple[int, int]] = []
        self._answer, self._model, self._reason = "", "", ""
        # What the last check was about: its assertions, and its assumptions.
        self._checked: tuple[list[z3.BoolRef], list[z3.BoolRef]] = ([], [])

    def set(self, *pairs: Any, **settings: Any) -> None:
        """`timeout`, in milliseconds, and `rlimit` limit each check. Others go to Z3's turns."""
        self._settings.update(zip(pairs[::2], pairs[1::2]), **settings)

    def add(self, *formulas: Any) -> None:
        self._assertions += self._formulas(formulas)

    append = insert = assert_exprs = add

    def __iadd__(self, formulas: Any) -> Solver:
        self.add(formulas)
        return self

    def assert_and_track(self, formula: Any, name: z3.BoolRef | str) -> None:
        tracker = z3.Bool(name, self.ctx) if isinstance(name, str) else name
        self.add(z3.Implies(tracker, formula))
        self._tracked.append(tracker)

    def from_string(self, text: str) -> None:
        self.add(z3.parse_smt2_string(text, ctx=self.ctx))

    def from_file(self, path: str) -> None:
        self.add(z3.parse_smt2_file(path, ctx=self.ctx))

    def push(self) -> None:
        self._levels.append((len(self._assertions), len(self._tracked)))

    def pop(self, num: int = 1) -> None:
        if not 0 <= num <= len(self._levels):
            raise SolverError(f"cannot pop {num} of {len(self._levels)} levels")
        for _ in range(num):
            assertions, tracked = self._levels.pop()
            del self._assertions[assertions:], self._tracked[tracked:]

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def num_scopes(self) -> int:
        return len(self._levels)

    def assertions(self) -> z3.AstVector:
        return self._vector(self._assertions)

    def sexpr(self) -> str:
        return script(self._assertions, self.ctx)

    def to_smt2(self) -> str:
        return self.sexpr() + "(check-sat)\n"

    def __repr__(self) -> str:
        return repr(self.assertions())

    def check(self, *assumptions: Any) -> z3.CheckSatResult:
        self._answer = ""
        self._checked = (self._assertions.copy(), self._tracked + self._formulas(assumptions))
        settings = {"timeout": int(z3.get_param("timeout")), **self._settings}
        if settings["timeout"] == NO_TIMEOUT:
            del settings["timeout"]
        options = [f"--z3-option={name}={str(value).lower()}" for name, value in settings.items()]
        text = script([*self._checked[0], *self._checked[1]], self.ctx)
        replies = self._run(["--model", *options], f"{text}(check-sat)(get-info :reason-unknown)")
        replies, _, reason = replies.rpartition("(:reason-unknown ")
        self._answer, self._model = replies.split("\n", 1)
        self._reason = reason.strip('")\n')
        return ANSWERS[self._answer]

    def interrupt(self) -> None:
        """Has the check that another thread runs answer `unknown`."""
        if (process := self._running) is not None:
            self._is_interrupted = True
            process.kill()

    def model(self) -> z3.ModelRef:
        if self._answer != "sat":
            raise SolverError("model is not available")
        return Model(self._model, [*self._checked[0], *self._checked[1]], self.ctx)

    def reason_unknown(self) -> str:
        return self._reason

    def unsat_core(self) -> z3.AstVector:
        """It repeats the check, since finding a core takes several more."""
        assertions, assumptions = self._checked
        if self._answer != "unsat" or not assumptions:
            return self._vector([])
        switches = {str(it := z3.FreshBool("use", self.ctx)): it for _ in assumptions}
        guarded = map(z3.Implies, switches.values(), assumptions)
        commands = f"(check-sat-assuming ({' '.join(switches)}))(get-unsat-assumptions)"
        used = re.split(
            r"[\s()]+", self._run([], script([*assertions, *guarded], self.ctx) + commands)
        )
        return self._vector(it for name, it in zip(switches, assumptions) if name in used)

    def _formulas(self, arguments: Iterable[Any]) -> list[z3.BoolRef]:
        return [z3.BoolSort(self.ctx).cast(argument) for argument in _flattened(arguments)]

    def _vector(self, formulas: Iterable[z3.BoolRef]) -> z3.AstVector:
        vector = z3.AstVector(ctx=self.ctx)
        for formula in formulas:
            vector.push(formula)
        return vector

    def _run(self, options: list[str], text: str) -> str:
        self._is_interrupted = False
        try:
            self._running = start([*self._options, *options])
            return finish(self._running, text)
        except Error as error:
            if self._is_interrupted and self._answer == "":
                return 'unknown\n(:reason-unknown "interrupted")'
            raise SolverError(str(error)) from None
        finally:
            self._running = None
