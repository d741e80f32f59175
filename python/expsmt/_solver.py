"""The interface of `z3.Solver`. Nothing goes to the program before a check."""

from __future__ import annotations

import contextlib
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import z3

from ._program import Error, SolverWarning
from ._proof import Proof
from ._session import Assertion, Check, Session, newest_first
from ._terms import NO_TIMEOUT, SolverError, Unsupported
from ._writing import Writer

ANSWERS = {"sat": z3.sat, "unsat": z3.unsat, "unknown": z3.unknown}
# It is a place in a script that the user has never seen.
PLACE = re.compile(r"^line \d+ column \d+: ", re.MULTILINE)
# The writer puts each such power in a case that is not taken.
MOOT_WARNING = "needs (** 0 n) with n < 0"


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
        self._session = Session(self.ctx)
        self.reset()

    def reset(self) -> None:
        self._top: Assertion | None = None
        # What was on top at each `push`.
        self._levels: list[Assertion | None] = []
        self._last = Check(None, [], 0)

    def __copy__(self) -> Solver:
        """The copy has the same assertions, levels and settings, and a process of its own."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), _session=Session(self.ctx))
        other._levels, other._settings = self._levels.copy(), self._settings.copy()
        return other

    def __deepcopy__(self, memo: object) -> Solver:
        return self.__copy__()

    def set(self, *pairs: Any, **settings: Any) -> None:
        """`timeout`, in milliseconds, and `rlimit` limit each check. Others go to Z3's turns."""
        self._settings.update(zip(pairs[::2], pairs[1::2]), **settings)

    def add(self, *formulas: Any) -> None:
        for formula in self._formulas(formulas):
            self._add(formula)

    append = insert = assert_exprs = add

    def __iadd__(self, formulas: Any) -> Solver:
        self.add(formulas)
        return self

    def assert_and_track(self, formula: Any, name: z3.BoolRef | str) -> None:
        tracker = z3.Bool(name, self.ctx) if isinstance(name, str) else name
        self.add(z3.Implies(tracker, formula))
        self._add(tracker, is_assumed=True)

    def from_string(self, text: str) -> None:
        self.add(z3.parse_smt2_string(text, ctx=self.ctx))

    def from_file(self, path: str) -> None:
        self.add(z3.parse_smt2_file(path, ctx=self.ctx))

    def push(self) -> None:
        self._levels.append(self._top)

    def pop(self, num: int = 1) -> None:
        if not 0 <= num <= len(self._levels):
            raise SolverError(f"cannot pop {num} of {len(self._levels)} levels")
        for _ in range(num):
            self._top = self._levels.pop()

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def num_scopes(self) -> int:
        return len(self._levels)

    def assertions(self) -> z3.AstVector:
        stack = reversed(list(newest_first(self._top)))
        return self._vector(it.formula for it in stack if not it.is_assumed)

    def sexpr(self) -> str:
        writer = Writer(self.ctx)
        try:
            for formula in self.assertions():
                writer.add(formula)
        except Unsupported:
            printer = z3.SimpleSolver(ctx=self.ctx)
            printer.add(self.assertions())
            return str(printer.sexpr())
        return "".join(writer.levels[0].commands)

    def to_smt2(self) -> str:
        return self.sexpr() + "(check-sat)\n"

    def __repr__(self) -> str:
        return repr(self.assertions())

    def check(self, *assumptions: Any) -> z3.CheckSatResult:
        self._last, top = Check(None, [], 0), self._top
        for formula in self._formulas(assumptions):
            top = Assertion(top, formula, starts_level=top is self._top, is_assumed=True)
        settings = dict(self._settings)
        timeout = int(settings.pop("timeout", z3.get_param("timeout")))
        options = [f"--z3-option={name}={str(value).lower()}" for name, value in settings.items()]
        check = Check(top, [*self._options, *options], timeout if 0 < timeout < NO_TIMEOUT else 0)
        with self._talking() as session:
            session.check(check)
            self._last = check
        return ANSWERS[check.answer]

    def interrupt(self) -> None:
        """Has the check that another thread runs answer `unknown`."""
        if self._session.pid == os.getpid():
            self._session.interrupt()

    def model(self) -> z3.ModelRef:
        if self._last.answer != "sat":
            raise SolverError("model is not available")
        if (check := self._last).model is None:
            with self._talking() as session:
                check.model = session.model(check)
        return check.model

    def reason_unknown(self) -> str:
        return self._last.reason

    def unsat_core(self) -> z3.AstVector:
        """It takes several more checks, which the timeout does not limit."""
        is_assumed = (it.is_assumed for it in newest_first(self._last.top))
        if self._last.answer != "unsat" or not any(is_assumed):
            return self._vector([])
        with self._talking() as session:
            return self._vector(session.core(self._last))

    def proof(self) -> Proof:
        """A proof of the last check's `unsat`. The search for it has that check's timeout."""
        if self._last.answer != "unsat":
            raise SolverError("proof is not available")
        with self._talking() as session:
            return session.proof(self._last)

    @contextlib.contextmanager
    def _talking(self) -> Iterator[Session]:
        """Passes on the errors and warnings of this process's own session."""
        if self._session.pid != os.getpid():
            self._session = Session(self.ctx)
        session = self._session
        try:
            yield session
        except Unsupported as error:
            raise SolverError(f"unsupported: {error}") from None
        except Error as error:
            raise SolverError(PLACE.sub("", str(error))) from None
        finally:
            due, session.warnings = session.warnings, []
            for warning in (it for it in due if MOOT_WARNING not in it):
                warnings.warn(PLACE.sub("", warning), SolverWarning, stacklevel=4)

    def _add(self, formula: z3.BoolRef, *, is_assumed: bool = False) -> None:
        starts_level = bool(self._levels) and self._levels[-1] is self._top
        self._top = Assertion(self._top, formula, starts_level, is_assumed)

    def _formulas(self, arguments: Iterable[Any]) -> list[z3.BoolRef]:
        # The cast takes longer than all else that `add` does.
        return [
            it if type(it) is z3.BoolRef and it.ctx is self.ctx else z3.BoolSort(self.ctx).cast(it)
            for it in _flattened(arguments)
        ]

    def _vector(self, formulas: Iterable[z3.BoolRef]) -> z3.AstVector:
        vector = z3.AstVector(ctx=self.ctx)
        for formula in formulas:
            vector.push(formula)
        return vector
