"""A real `anju run`, and the requests that its pages send."""

import re
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import psutil
from werkzeug.datastructures import MultiDict
from werkzeug.test import encode_multipart


class Client:
    """Keeps the session's cookie and CSRF token. Any status but success raises."""

    def __init__(self, address: str, server: psutil.Process) -> None:
        self.address, self.server = address, server
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        (self._token,) = re.findall(r'name="csrf-token" content="(.+?)"', self.get("/").decode())

    def get(self, path: str) -> bytes:
        return self._send(Request(self.address + path))

    def post(self, path: str, values: Mapping[str, Any]) -> bytes:
        boundary, body = encode_multipart(values)
        kind = f"multipart/form-data; boundary={boundary}"
        headers = {"Content-Type": kind, "HX-Request": "true", "X-CSRFToken": self._token}
        return self._send(Request(self.address + path, body, headers))

    def _send(self, request: Request) -> bytes:
        with self._opener.open(request, timeout=200) as reply:
            return bytes(reply.read())


@contextmanager
def running(folder: Path) -> Iterator[Client]:
    command = [sys.executable, "-m", "webapp", "run", "--data", str(folder), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            found = re.search(r"http://[\d.:]+", process.stdout.readline() if process.stdout else "")
            if not found:
                raise RuntimeError("`anju run` did not start.")
            yield Client(found[0], psutil.Process(process.pid))
        finally:
            process.terminate()


@dataclass
class Form:
    """What giving a question its present answer would send."""

    action: str
    values: MultiDict[str, str] = field(default_factory=MultiDict)

    @property
    def is_answered(self) -> bool:
        return any(self.values.get(name) for name in ("choice", "value", "width"))


class _AnswerForms(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.forms: dict[str, Form] = {}
        self._open: Form | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        has = {name: value or "" for name, value in attrs}
        if tag == "form" and has.get("id", "").startswith("answer-"):
            self._open = self.forms[has["id"]] = Form(has["action"])
        elif self._open and (tag == "input" or has.get("aria-pressed") == "true"):
            self._open.values.add(has["name"], has["value"])

    def handle_endtag(self, tag: str) -> None:
        if tag == "form":
            self._open = None


def answer_forms(page: bytes) -> dict[str, Form]:
    parser = _AnswerForms()
    parser.feed(page.decode())
    return parser.forms
