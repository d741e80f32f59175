"""Keeps a process up to date with the assertions of a `Solver`, by sending what has changed."""

from __future__ import annotations

import contextlib
import os
import re
import threading
import time
import weakref
from collections.abc import Iterator
from dataclasses import dataclass

import z3

from ._model import Model
from ._process import Gone, Process
from ._program import Error, warnings_in
from ._proof import Proof
from ._writing import Writer

# More sessions than this keep no process between checks, so that pipes and memory do not run out.
MOST_PROCESSES = 16
# The model of a check that took longer is fetched at once, lest the check has to be repeated.
SLOW_SECONDS = 0.1


@dataclass(eq=False, repr=False)
class Assertion:
    """A formula on top of those before it. Nothing changes it, so it also serves as a snapshot."""

    previous: Assertion | None
    formula: z3.BoolRef
    starts_level: bool = False
    is_assumed: bool = False

    def __post_init__(self) -> None:
        self.index: int = self.previous.index + 1 if self.previous else 0


def newest_first(top: Assertion | None) -> Iterator[Assertion]:
    while top:
        yield top
        top = top.previous


@dataclass(eq=False)
class Check:
    top: Assertion | None
    options: list[str]
    timeout: int
    answer: str = ""
    reason: str = ""
    model: Model | None = None


class _Shared:
    """What all sessions share. A forked child starts afresh."""

    def __init__(self) -> None:
        # Z3 lets one thread at a time use a context, but several may wait for their solvers.
        self.z3_lock = threading.RLock()
        self.list_lock = threading.RLock()
        # The sessions that have run a process, least recently used first.
        self.recent: list[weakref.ref[Session]] = []


def _after_fork() -> None:
    global _shared
    _shared = _Shared()


_shared = _Shared()
os.register_at_fork(after_in_child=_after_fork)


class Session:
    """The process may be lost at any time. A new one then gets the whole script."""

    def __init__(self, context: z3.Context) -> None:
        self.pid = os.getpid()
        self.warnings: list[str] = []
        self._context, self._lock = context, threading.Lock()
        self._process: Process | None = None
        self._options: list[str] = []
        self._is_checking = self._is_interrupted = False
        self._start_over()

    def _start_over(self) -> None:
        self._end_process()
        self._writer = Writer(self._context)
        self._written: list[Assertion] = []
        # The index of the first assertion of each level but the lowest.
        self._starts: list[int] = []
        # The text of the last check's model, which is good only with the names of that script.
        self._fetched: dict[Check, str] = {}

    def _end_process(self) -> None:
        if self._process:
            self._process.close()
        self._process = None
        # The check whose result the process holds.
        self._held: Check | None = None
        # The number of levels that the process has.
        self._depth = 0
        # For each of them that is still wanted, the number of its commands that were sent.
        self._sent: list[int] = []

    def check(self, check: Check) -> None:
        """Fills in the result."""
        with self._turn():
            self._is_interrupted, self._is_checking = False, True
            try:
                started = time.monotonic()
                self._check(check)
                if check.answer == "sat" and time.monotonic() - started > SLOW_SECONDS:
                    self._fetched[check] = self._exchange("(get-model)")
            except Error:
                if not self._is_interrupted:
                    raise
                self._end_process()
                check.answer, check.reason = "unknown", "interrupted"
            finally:
                self._is_checking = False
            if check.reason in ("timeout", "memout", "cancelled"):
                # A thread of Z3 may still be running there, and holding its memory.
                self._end_process()

    def interrupt(self) -> None:
        if self._is_checking:
            self._is_interrupted = True
            if process := self._process:
                process.kill()

    def model(self, check: Check) -> Model:
        with self._turn():
            text = self._fetched.get(check) or self._ask(check, "(get-model)")
            with _shared.z3_lock:
                return Model(text, self._writer.declarations, self._context)

    def core(self, check: Check) -> list[z3.BoolRef]:
        with self._turn():
            labels = self._ask(check, "(set-option :timeout 0)(get-unsat-core)")
            return [self._written[int(it)].formula for it in re.findall(r"~~(\d+)", labels)]

    def proof(self, check: Check) -> Proof:
        with self._turn():
            text = self._ask(check, f"(set-option :timeout {check.timeout})(get-proof)")
            commands = (it for level in self._writer.levels for it in level.commands)
            # The process has counted the earlier checks, which the problem leaves out.
            certificate = re.sub(r"\(check \d+\)", "(check 1)", text, count=1)
            return Proof("".join(commands) + "(check-sat)\n", certificate)

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except BaseException:
                # Ctrl-C can come between any two steps, so nothing is known to be in order.
                self._start_over()
                raise

    def _ask(self, check: Check, question: str) -> str:
        """Asks about the result of `check`, which is repeated if the process no longer has it."""
        if self._held is check:
            with contextlib.suppress(Gone):
                return self._exchange(question)
            self._end_process()
        again = Check(check.top, check.options, timeout=0)
        self._is_interrupted = False
        self._check(again)
        if again.answer != check.answer:
            raise Error(f"the process was lost, and a new one answers `{again.answer}`")
        self._held = check
        return self._exchange(question)

    def _check(self, check: Check) -> None:
        # These limits count from the start of the process.
        is_timed = any(it.startswith(("--total-timeout", "-T:")) for it in check.options)
        if check.options != self._options or is_timed:
            self._end_process()
        self._options, self._fetched = check.options, {}
        with _shared.z3_lock:
            self._write(check.top)
        commands = f"(set-option :timeout {check.timeout})"
        commands += "(check-sat)(get-info :reason-unknown)"
        replies = None
        if self._process:
            with contextlib.suppress(Gone):
                replies = self._exchange(self._changes() + commands)
        if replies is None:
            self._start_process()
            replies = self._exchange(self._changes() + commands)
        check.answer = replies.partition("\n")[0]
        check.reason = replies.rpartition("(:reason-unknown ")[2].strip('")\n')
        self._held = check

    def _write(self, top: Assertion | None) -> None:
        """Makes the script that of `top`."""
        written, writer = self._written, self._writer
        kept = 0
        for assertion in newest_first(top):
            if assertion.index < len(written) and written[assertion.index] is assertion:
                kept = assertion.index + 1
                break
        while len(written) > kept:
            del written[self._starts.pop() :]
            writer.declarations.pop()
            del self._sent[len(writer.levels) :]
        writer.floor = len(writer.levels) - 1
        missing = []
        while top and top.index >= len(written):
            missing.append(top)
            top = top.previous
        for assertion in reversed(missing):
            if assertion.starts_level or not written:
                self._starts.append(len(written))
                writer.push()
            writer.add(assertion.formula, f"~~{assertion.index}" if assertion.is_assumed else None)
            written.append(assertion)

    def _changes(self) -> str:
        """The commands that the process lacks. They count as sent."""
        levels, sent = self._writer.levels, self._sent
        commands = [f"(pop {self._depth - len(sent)})\n"] if self._depth > len(sent) else []
        first = max(len(sent) - 1, 0)
        sent += [0] * (len(levels) - len(sent))
        for at in range(first, len(levels)):
            commands += levels[at].commands[sent[at] :]
            sent[at] = len(levels[at].commands)
        self._depth = len(levels)
        return "".join(commands)

    def _exchange(self, commands: str) -> str:
        assert self._process
        replies, complaints = self._process.exchange(commands)
        self.warnings += warnings_in(complaints)
        self._note_use()
        return replies

    def _start_process(self) -> None:
        self._end_process()
        self._process = Process(self._options)
        if self._is_interrupted:
            self._process.kill()

    def _note_use(self) -> None:
        """Ends the idle processes that have waited longest, if there are too many."""
        with _shared.list_lock:
            sessions = [it for ref in _shared.recent if (it := ref()) and it is not self]
            sessions = [*(it for it in sessions if it._process), self]
            for session in sessions[:-MOST_PROCESSES]:
                if session._lock.acquire(blocking=False):
                    try:
                        session._end_process()
                    finally:
                        session._lock.release()
            _shared.recent = list(map(weakref.ref, sessions))
