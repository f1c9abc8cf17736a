"""Runs one function in a short-lived process, so that the app stays small and outlives a crash or a hang.

Not `multiprocessing`: its children run the parent's main script again, import from the working folder, and cannot
be started by a daemon worker. The child here runs this file, and imports only the function's own module.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import IO, Any, TypeVar, cast

T = TypeVar("T")
Tell = Callable[..., object]


class Crashed(RuntimeError):
    """The child ended without a result. Status 1 is an exception in Python, whose traceback is in `said`."""

    def __init__(self, status: int, said: str) -> None:
        super().__init__(f"The child process stopped with status {status}.\n{said}")
        self.status, self.said = status, said


def run(
    work: Callable[..., T],
    *arguments: object,
    seconds: float,
    hear: Tell | None = None,
    environment: Mapping[str, str] | None = None,
) -> T:
    """The result of `work(*arguments)`. Raises Crashed, or TimeoutError once the child is silent for `seconds`.

    With `hear`, the work is also given `tell=`, and each call of that becomes a call of `hear` in this process.
    """
    command, pipe = [sys.executable, "-P", __file__], subprocess.PIPE
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=errors, env=environment) as child,
        ThreadPoolExecutor(1) as waiter,  # A pipe has no time-out of its own.
    ):
        assert child.stdin and child.stdout
        try:
            waiter.submit(_hand_over, child.stdin, (work, arguments, bool(hear))).result(seconds)
            while True:
                finished, value = waiter.submit(pickle.load, child.stdout).result(seconds)
                if finished:
                    return cast(T, value)
                cast(Tell, hear)(*value)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            status = waiter.submit(child.wait).result(seconds)
            errors.seek(0)
            raise Crashed(status, errors.read().decode(errors="replace").strip()) from None
        finally:
            child.kill()


def _hand_over(pipe: IO[bytes], job: object) -> None:
    with pipe:
        pickle.dump(sys.path, pipe)
        pickle.dump(job, pipe)


def _serve() -> None:
    """The child's half."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not get among the replies.

    def send(finished: bool, value: Any) -> None:
        pickle.dump((finished, value), replies)
        replies.flush()

    sys.path[:] = pickle.load(sys.stdin.buffer)
    work, arguments, heard = pickle.load(sys.stdin.buffer)
    if heard:
        work = partial(work, tell=lambda *step: send(False, step))
    send(True, work(*arguments))


if __name__ == "__main__":
    _serve()
