"""Prints HTML to PDF with WeasyPrint, in Anju's own fonts and from the report's own files alone.

`typesetting` does the work, in a child process.
"""

import os
import re
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import lru_cache

from webapp import progress
from webapp.convert import child_process, typesetting
from webapp.convert.child_process import Crashed
from webapp.errors import PdfUnavailable
from webapp.lettering import no_font_for

_TIMEOUT_S = 180.0  # without any progress
# All but Latin, Greek, Cyrillic and the signs of formulas, which the reports themselves use.
_ANY_SCRIPT = re.compile("[\u0530-\u1cff\u2c00-\ud7ff\ue000-\U0010ffff]")
_renderers = threading.BoundedSemaphore(2)
_series = child_process.Series()
_run = ContextVar("run", default=child_process.run)


@contextmanager
def one_of_many() -> Iterator[None]:
    """A report that is printed in the block leaves its renderer running for a moment, for the next."""
    before = _run.set(_series.run)
    try:
        yield
    finally:
        _run.reset(before)


def render_pdf(html: str, files: Mapping[str, bytes]) -> bytes:
    """The PDF of `html`, or PdfUnavailable.

    The HTML can use the font family "Anju Sans" (400 and 700), data: URIs, and the relative names in `files`.
    Any other address is left out, unread. Tables print much faster with `table-layout: fixed`.
    If any character has no font, the first page says which.
    """
    if lacking := unprintable(html):
        says = no_font_for(lacking).en if re.search('<html[^>]* lang="en"', html) else no_font_for(lacking).zh
        note = f'<p style="border: 1pt solid; padding: 1mm">{says}</p>'
        html = re.sub("<body[^>]*>", lambda body: body[0] + note, html, count=1)
    return _print(html, files)[0]


def unprintable(html: str) -> str:
    """The characters that neither Anju's fonts nor this computer's have. Only unusual ones cost a trial print."""
    unusual = sorted(each for each in set(html) if _ANY_SCRIPT.match(each) and not each.encode("gbk", "ignore"))
    with suppress(PdfUnavailable):  # Whoever asks for the PDF hears why there is none.
        return _without_glyph("".join(unusual)) if unusual else ""
    return ""


@lru_cache(256)
def _without_glyph(characters: str) -> str:
    said = _print(f"<p style='font-family: \"Anju Sans\", sans-serif'>{' '.join(characters)}</p>", {})[1]
    lacking = {chr(int(code, 16)) for code in re.findall(r"unsupported by fonts: .*U\+([0-9A-F]+)", said)}
    return "".join(each for each in characters if each in lacking)


def _print(html: str, files: Mapping[str, bytes]) -> tuple[bytes, str]:
    """The PDF, and the renderer's warnings."""
    from sync.files import scratch_folder
    from webapp.paths import STATIC

    try:
        with _renderers, scratch_folder() as folder:
            stored = {name: folder / str(n) for n, name in enumerate(files)}
            for name, path in stored.items():
                path.write_bytes(files[name])
            job = (html, stored, STATIC / "vendor", folder)
            warnings = _run.get()(
                typesetting.render, *job, seconds=_TIMEOUT_S, hear=progress.tell, environment=_environment()
            )
            return (folder / "report.pdf").read_bytes(), warnings
    except TimeoutError:
        raise PdfUnavailable("failed", f"the renderer did not finish in {_TIMEOUT_S:g} s") from None
    except OSError as error:
        raise PdfUnavailable("failed", str(error)) from error
    except Crashed as crash:
        if crash.status == typesetting.NO_PANGO_STATUS:
            raise PdfUnavailable("no_pango") from None
        last_words = crash.said.rpartition("\n")[2]
        raise PdfUnavailable(
            "failed", f"the renderer stopped with status {crash.status}. {last_words}".strip()
        ) from None


def _environment() -> dict[str, str]:
    environment = dict(os.environ)
    if sys.platform == "darwin":  # macOS does not search Homebrew's libraries unasked.
        environment.setdefault("DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib")
    return environment
