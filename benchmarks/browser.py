"""Chromium with nothing listening to it. Playwright keeps a copy of every reply inside the page's own process."""

import json
import os
import select
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, Self

import psutil

PATIENCE_SECONDS = 120


class Browser:
    """One tab at phone size. `command` must hold --remote-debugging-pipe, which speaks on descriptors 3 and 4."""

    def __init__(self, command: Sequence[str]) -> None:
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._unread, self._count, self._session = b"", 0, dict[str, str]()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate(b'{"id": 0, "method": "Browser.close"}\0')

    def open(self, address: str, script: str) -> None:
        """`script` runs first in each page."""
        tab = self._call("Target.createTarget", url="about:blank")
        self._session = self._call("Target.attachToTarget", flatten=True, **tab)
        self._call("Emulation.setDeviceMetricsOverride", width=360, height=740, deviceScaleFactor=1, mobile=True)
        self._call("Page.enable")
        self._call("Page.addScriptToEvaluateOnNewDocument", source=script)
        self._call("Page.navigate", url=address)

    def run(self, script: str) -> Any:
        reply = self._call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["exceptionDetails"])
        return reply["result"].get("value")

    def until(self, script: str, seconds: float = PATIENCE_SECONDS) -> Any:
        deadline = time.monotonic() + seconds
        while not (found := self.run(script)):
            if time.monotonic() > deadline:
                raise TimeoutError(script)
            time.sleep(0.05)
        return found

    def rest(self, seconds: float = 0.4) -> None:
        """Wait until it has done next to nothing for so long, or for ten times as long."""
        for _ in range(10):
            before = self.cpu_ms()
            time.sleep(seconds)
            if self.cpu_ms() - before <= 20:
                return

    def processes(self) -> list[psutil.Process]:
        own = psutil.Process(self._process.pid)
        return [own, *own.children(recursive=True)]

    def memory(self) -> int:
        """Proportional set size, over all its processes."""
        total = 0
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                total += process.memory_full_info().pss
        return total

    def cpu_ms(self) -> float:
        total = 0.0
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                total += 1000 * sum(process.cpu_times()[:4])
        return total

    def _call(self, method: str, **parameters: Any) -> Any:
        assert self._process.stdin and self._process.stdout
        self._count += 1
        request = {"id": self._count, "method": method, "params": parameters, **self._session}
        os.write(self._process.stdin.fileno(), json.dumps(request).encode() + b"\0")
        while True:
            while b"\0" not in self._unread:
                if not select.select([self._process.stdout], [], [], PATIENCE_SECONDS)[0]:
                    raise TimeoutError(f"{method}: {parameters}")
                if not (more := os.read(self._process.stdout.fileno(), 1 << 16)):
                    raise ConnectionError("The browser has ended.")
                self._unread += more
            message, _, self._unread = self._unread.partition(b"\0")
            if (reply := json.loads(message)).get("id") == self._count:
                if "error" in reply:
                    raise RuntimeError(reply["error"])
                return reply["result"]


@contextmanager
def slowed(browser: Browser) -> Iterator[None]:
    """Stop the browser for 6 ms in every 8. DevTools' own throttle is for pages, and Python runs in a worker."""
    over = threading.Event()
    processes = browser.processes()

    def watch() -> None:
        while not over.wait(0.25):
            processes[:] = browser.processes()

    def throttle() -> None:
        while not over.is_set():
            held = list(processes)
            for act, seconds in ((psutil.Process.suspend, 0.006), (psutil.Process.resume, 0.002)):
                for process in held:
                    with suppress(psutil.NoSuchProcess):
                        act(process)
                time.sleep(seconds)

    threads = [threading.Thread(target=each) for each in (watch, throttle)]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        over.set()
        for thread in threads:
            thread.join()
