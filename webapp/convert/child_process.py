"""Runs one function in a short-lived process, so that the app stays small and outlives a crash or a hang.

Not `multiprocessing`: its children run the parent's main script again, import from the working folder, and cannot
be started by a daemon worker. The child here runs this file, and imports only the function's own module.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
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
    with closing(Child(environment)) as child:
        return child.run(work, *arguments, seconds=seconds, hear=hear)


class Child:
    """A process for one job after another. It is of no use once a job has raised.

    Its temporary files are in a folder that goes with it, even after a crash.
    """

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        from sync.files import scratch_folder  # which the child has no need of

        command, pipe = [sys.executable, "-P", __file__], subprocess.PIPE
        with ExitStack() as stack:
            environment = {**(environment or os.environ), "TMPDIR": str(stack.enter_context(scratch_folder()))}
            self._errors = stack.enter_context(tempfile.TemporaryFile())
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._errors, env=environment)
            stack.enter_context(suppress(BrokenPipeError))  # from closing a pipe that it never read
            stack.enter_context(self._process)
            self._waiter = stack.enter_context(ThreadPoolExecutor(1))  # A pipe has no time-out of its own.
            stack.callback(self._process.kill)
            self.close = stack.pop_all().close

    def run(self, work: Callable[..., T], *arguments: object, seconds: float, hear: Tell | None = None) -> T:
        child, waiter = self._process, self._waiter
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
            self._errors.seek(0)
            raise Crashed(status, self._errors.read().decode(errors="replace").strip()) from None


class Series:
    """Runs jobs that follow one another in the same child, which saves starting it and its imports.

    The child ends after a pause, a failure or a number of jobs, and its memory with it.
    """

    MOST_JOBS, PAUSE_SECONDS = 40, 5.0

    def __init__(self) -> None:
        self._lock, self._jobs = threading.RLock(), 0
        self._child: Child | None = None
        self._timer: threading.Timer | None = None

    def run(
        self,
        work: Callable[..., T],
        *arguments: object,
        seconds: float,
        hear: Tell | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> T:
        """As `run`. The environment is that of the job which started the child."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
            if self._jobs >= self.MOST_JOBS:
                self.close()
            self._child, self._jobs = self._child or Child(environment), self._jobs + 1
            try:
                result = self._child.run(work, *arguments, seconds=seconds, hear=hear)
            except BaseException:
                self.close()
                raise
            self._timer = threading.Timer(self.PAUSE_SECONDS, self.close)
            self._timer.daemon = True
            self._timer.start()
            return result

    def close(self) -> None:
        with self._lock:
            child, self._child, self._jobs = self._child, None, 0
            if child:
                child.close()


def _hand_over(pipe: IO[bytes], job: object) -> None:
    pickle.dump(sys.path, pipe)
    pickle.dump(job, pipe)
    pipe.flush()


def _serve() -> None:
    """The child's half."""
    replies, jobs = os.fdopen(os.dup(1), "wb"), open(0, "rb")  # noqa: SIM115
    os.dup2(2, 1)  # What a library prints must not get among the replies.

    def send(finished: bool, value: Any) -> None:
        pickle.dump((finished, value), replies)
        replies.flush()

    while jobs.peek(1):
        sys.path[:] = pickle.load(jobs)
        work, arguments, heard = pickle.load(jobs)
        if heard:
            work = partial(work, tell=lambda *step: send(False, step))
        send(True, work(*arguments))


if __name__ == "__main__":
    _serve()
