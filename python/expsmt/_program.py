"""Runs the `expsmt` program. A process of its own keeps its Z3 apart from the user's."""

from __future__ import annotations

import ctypes
import functools
import os
import re
import shutil
import signal
import subprocess
import warnings
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl


class Error(Exception):
    """A command failed, or the solver could not be run."""


class SolverWarning(UserWarning):
    """The solver has a warning about the problem or about its answer."""


@functools.cache
def _installed_program() -> str:
    try:
        recorded = [Path(file.locate()) for file in metadata.files("expsmt") or []]
    except metadata.PackageNotFoundError:
        recorded = []
    # `pip install --target` moves the program after it has recorded its place.
    for path in [*recorded, Path(__file__).parent.parent / "bin" / "expsmt"]:
        if path.name == "expsmt" and path.is_file():
            return str(path)
    return shutil.which("expsmt") or "expsmt"


def _die_with_parent() -> None:
    _prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))


class _Child(subprocess.Popen[bytes]):
    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        try:
            super().__init__(
                command, stdin=pipe, stdout=pipe, stderr=pipe, preexec_fn=_die_with_parent
            )
        except KeyboardInterrupt:
            # The caller never gets hold of the process.
            if getattr(self, "pid", None):
                self.kill()
                self.wait()
            raise


def start(options: Sequence[str] = ()) -> subprocess.Popen[bytes]:
    program = os.environ.get("EXPSMT_PROGRAM") or _installed_program()
    try:
        return _Child([program, *options])
    except OSError as error:
        raise Error(f"cannot run {program}: {error.strerror}") from error


def failure(replies: str, complaints: str, status: int | None) -> Error:
    errors = re.findall(r'^\(error "((?:[^"]|"")*)"\)', replies, re.MULTILINE)
    causes = [error.replace('""', '"') for error in errors] or complaints.strip().splitlines()
    return Error("\n".join(causes) or f"expsmt ended with status {status}")


def warnings_in(complaints: str) -> list[str]:
    return re.findall(r"^warning: (.*)", complaints, re.MULTILINE)


def solve_smtlib(script: str, *, timeout: float | None = None, options: Sequence[str] = ()) -> str:
    """Runs an SMT-LIB script and returns its replies, or raises `Error` if a command fails.

    `timeout` is in seconds for each check. `options` are those of the `expsmt` program.
    """
    limit = [] if timeout is None else [f"--timeout={timeout}"]
    with start([*limit, *options]) as process:
        try:
            replies, complaints = (
                stream.decode(errors="replace") for stream in process.communicate(script.encode())
            )
        finally:
            process.kill()
            process.wait()
    for warning in warnings_in(complaints):
        warnings.warn(warning, SolverWarning, stacklevel=2)
    if process.returncode != 0:
        raise failure(replies, complaints, process.returncode)
    return replies
