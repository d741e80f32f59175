"""A process of the program that stays, and answers commands as they come."""

from __future__ import annotations

import contextlib
import os
import queue
import select
import subprocess
import threading
import weakref
from collections.abc import Sequence
from typing import IO, cast

from ._program import Error, failure, start

# No reply has a line like this, since the solver prints a string value only within a model.
MARK = b'"~"\n'
ECHO = b"(echo " + MARK + b")"


class Gone(Error):
    """The process had ended before it got the commands."""


def _start_for_good(options: Sequence[str]) -> subprocess.Popen[bytes]:
    """Linux ends the process with the thread that started it, so that thread has to stay."""
    if threading.current_thread() is threading.main_thread():
        return start(options)
    results: queue.SimpleQueue[subprocess.Popen[bytes] | Exception] = queue.SimpleQueue()

    def start_and_stay() -> None:
        try:
            results.put(process := start(options))
        except Exception as error:
            results.put(error)
            return
        with contextlib.suppress(ChildProcessError):
            os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)

    threading.Thread(target=start_and_stay, name="expsmt", daemon=True).start()
    if isinstance(result := results.get(), Exception):
        raise result
    return result


def _pipes(process: subprocess.Popen[bytes]) -> list[IO[bytes]]:
    return cast("list[IO[bytes]]", [process.stdin, process.stdout, process.stderr])


def _end(process: subprocess.Popen[bytes], parent: int) -> None:
    if os.getpid() == parent:
        process.kill()
        process.wait()
    else:
        # After a fork it is still the parent's.
        process.returncode = 0
    for pipe in _pipes(process):
        pipe.close()


class Process:
    """It ends on `close`, when it is garbage, or with Python."""

    def __init__(self, options: Sequence[str]) -> None:
        self._process = _start_for_good(options)
        self.close = weakref.finalize(self, _end, self._process, os.getpid())
        self._input, self._output, self._errors = (it.fileno() for it in _pipes(self._process))
        os.set_blocking(self._input, False)

    def kill(self) -> None:
        """Unlike `close`, this is safe while another thread is in `exchange`."""
        self._process.kill()

    def exchange(self, commands: str) -> tuple[str, str]:
        """The replies to `commands`, and what came on standard error. Raises at the first error."""
        unsent = memoryview(b"".join([ECHO, commands.encode(), ECHO]))
        received = {self._output: bytearray(), self._errors: bytearray()}
        replies, pipes = received[self._output], select.poll()
        pipes.register(self._input, select.POLLOUT)
        for pipe in received:
            pipes.register(pipe, select.POLLIN)
        open_pipes, has_failed = len(received), False
        while open_pipes:
            if has_failed and replies.endswith(b"\n"):
                break
            if not replies.startswith(MARK[: len(replies)]):
                self.close()
                raise Error("under these options the program does not answer commands")
            # Once the replies are there, only warnings can be left to read.
            if not (events := pipes.poll(0 if replies.endswith(b"\n" + MARK) else None)):
                break
            for pipe, _ in events:
                if pipe == self._input:
                    if not (unsent := self._send(unsent)):
                        pipes.unregister(pipe)
                elif chunk := os.read(pipe, 1 << 16):
                    received[pipe] += chunk
                    has_failed |= b'\n(error "' in replies[-len(chunk) - 8 :]
                else:
                    pipes.unregister(pipe)
                    open_pipes -= 1
        text, complaints = (it.decode(errors="replace") for it in received.values())
        if not has_failed and replies.endswith(b"\n" + MARK):
            return text[len(MARK) : -len(MARK)], complaints
        self.close()
        error = failure(text, complaints, self._process.returncode)
        raise error if replies else Gone(*error.args)

    def _send(self, data: memoryview) -> memoryview:
        """Returns what is left to send."""
        try:
            return data[os.write(self._input, data) :]
        except BrokenPipeError:
            return data[:0]
