"""All that the commands print: in the user's language, as plain text, on any console."""

from __future__ import annotations

import errno
import io
import json
import locale
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

import click

if TYPE_CHECKING:
    from rules.engine import Text

FAILED = 2
LANGUAGE = "anju.language"  # where `--lang` is kept in click's context
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN_TWINS = str.maketrans(
    {"“": '"', "”": '"', "–": "-", "−": "-", "≤": "<=", "≥": ">=", "×": "x", "²": "2", "³": "3"}
)


def prepare() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def chosen_language() -> str | None:
    context = click.get_current_context(silent=True)
    return context.meta.get(LANGUAGE) if context else None


def language() -> str:
    """`--lang`, or else the system's."""
    variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    system = next(filter(None, variables), None) or locale.setlocale(locale.LC_CTYPE)
    return chosen_language() or ("zh" if system.lower().startswith(("zh", "chinese")) else "en")


def words(zh: str, en: str, **parts: object) -> str:
    return (zh if language() == "zh" else en).format(**parts)


def pick(text: Text | str | None) -> str:
    return text if isinstance(text, str) else text[language()] if text else ""


def both(text: Text | None) -> dict[str, str] | None:
    """Wording as it goes into JSON."""
    return {"zh": text.zh, "en": text.en} if text else None


def say(text: Text | str = "") -> None:
    _write(sys.stdout, _plain(text, sys.stdout) + "\n")


def warn(text: Text | str) -> None:
    _write(sys.stderr, _plain(text, sys.stderr) + "\n")


def say_json(value: object) -> None:
    """One line of ASCII, which every console and pipe carries unchanged."""
    _write(sys.stdout, json.dumps(value, allow_nan=False) + "\n")


def say_table(heads: Sequence[str], rows: Iterable[Sequence[Text | str | None]], whole: int = 1) -> None:
    """The first `whole` columns are never wrapped, so that an id can be copied."""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text as Literal

    columns = (Column(head, overflow="fold", no_wrap=place < whole) for place, head in enumerate(heads))
    table = Table(
        *columns, box=box.Box("    \n    \n -  \n    \n    \n    \n    \n    \n"), show_edge=False, pad_edge=False
    )
    for row in rows:
        table.add_row(*(Literal(_plain(cell, sys.stdout)) for cell in row))
    drawn = io.StringIO()
    width = max(shutil.get_terminal_size((140, 24)).columns, 80)
    Console(file=drawn, width=width, color_system=None, force_terminal=False, legacy_windows=False).print(table)
    say("\n".join(line.rstrip() for line in drawn.getvalue().splitlines()))


@contextmanager
def progress_shown() -> Iterator[None]:
    """On a terminal only, and gone when the work is done."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    from webapp import progress

    columns = ("{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)

        def show(step: progress.Step) -> None:
            bar.update(task, description=pick(step.says), refresh=step.stage not in ("files", "rows", "share"))

        with progress.watched(show):
            yield


def complain(error: Exception, about: object = None) -> None:
    """Put an error into words, a line for each cause."""
    where = "" if about is None else f"{about}: "
    for line in _explain(error).split("\n"):
        warn(words("错误：", "Error: ") + where + line)


def _explain(error: Exception) -> str:
    if why := getattr(error, "why", None):
        return pick(why)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error)
    from sync import StoreError
    from webapp.error_wording import explain

    if isinstance(error, StoreError):  # Its own message is English, and names the file and the cause.
        return words("{why}（{cause}）", "{cause}", why=explain(error).zh, cause=error)
    return words(
        "安居内部出错（{cause}）。设置 ANJU_DEBUG=1 再运行可看到详情。",
        "Anju failed unexpectedly ({cause}). Run it again with ANJU_DEBUG=1 for the details.",
        cause=f"{type(error).__name__}: {error}",
    )


def _plain(text: Text | str | None, stream: TextIO) -> str:
    """Control characters are spelled out, so that what a file holds cannot steer the terminal."""
    shown = _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], pick(text))
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return shown if encoding.lower().startswith("utf") else shown.translate(_PLAIN_TWINS)


def _write(stream: TextIO, text: str) -> None:
    """A reader that has left, as `head` does, is no error: the work goes on unheard."""
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            raise
