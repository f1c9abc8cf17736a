"""Prints HTML to PDF with WeasyPrint, in Anju's own fonts and from the report's own files alone.

Rendering runs in a child process, which imports this module too. So the slow imports are made where they are used.
"""

import gc
import io
import logging
import os
import re
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from webapp import progress
from webapp.convert import child_process
from webapp.convert.child_process import Crashed, Tell
from webapp.errors import PdfUnavailable
from webapp.lettering import no_font_for

_TIMEOUT_S = 180.0  # without any progress
_NO_PANGO_STATUS = 69
_MOST_AS_THEY_ARE = 30_000_000  # bytes of photos; beyond that they are reduced to what paper can show
# Relative names need a base to resolve against. This one is reserved to mean nowhere, and is never contacted.
_BASE = "https://report.invalid/"
_FONTS = {400: "NotoSansSC-Regular.ttf", 700: "NotoSansSC-Bold.ttf"}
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
                _render, *job, seconds=_TIMEOUT_S, hear=progress.tell, environment=_environment(str(folder))
            )
            return (folder / "report.pdf").read_bytes(), warnings
    except TimeoutError:
        raise PdfUnavailable("failed", f"the renderer did not finish in {_TIMEOUT_S:g} s") from None
    except OSError as error:
        raise PdfUnavailable("failed", str(error)) from error
    except Crashed as crash:
        if crash.status == _NO_PANGO_STATUS:
            raise PdfUnavailable("no_pango") from None
        last_words = crash.said.rpartition("\n")[2]
        raise PdfUnavailable(
            "failed", f"the renderer stopped with status {crash.status}. {last_words}".strip()
        ) from None


def _environment(folder: str) -> dict[str, str]:
    """Keeps the child's scratch files where we clear them, even after a crash."""
    environment = {**os.environ, "TMPDIR": folder}
    if sys.platform == "darwin":  # macOS does not search Homebrew's libraries unasked.
        environment.setdefault("DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib")
    return environment


def _render(html: str, files: Mapping[str, Path], fonts: Path, folder: Path, tell: Tell) -> str:
    """The child's work: writes report.pdf in the folder, and returns WeasyPrint's warnings."""
    gc.collect()  # what an earlier report has left
    gc.set_threshold(100_000)  # Rarer collections save a sixth of the time, for little more memory.
    tempfile.tempdir = str(folder)
    try:
        from weasyprint import CSS, HTML
        from weasyprint.text.fonts import FontConfiguration
    except OSError:  # How WeasyPrint reports a system library that it cannot load.
        sys.exit(_NO_PANGO_STATUS)

    fetcher = _fetcher(files, {name: (fonts / name).read_bytes() for name in _FONTS.values()}, tell)
    many = sum(each.stat().st_size for each in files.values()) > _MOST_AS_THEY_ARE
    logging.getLogger("weasyprint").handlers = [logging.StreamHandler(warnings := io.StringIO())]
    steps = logging.getLogger("weasyprint.progress")
    steps.setLevel(logging.INFO)
    steps.filters = [lambda record: _tell_step(record, tell)]
    font_config = FontConfiguration()
    faces = "".join(
        f'@font-face {{ font-family: "Anju Sans"; font-weight: {weight}; src: url("{name}") }}'
        for weight, name in _FONTS.items()
    )
    stylesheet = CSS(string=faces, base_url=_BASE, url_fetcher=fetcher, font_config=font_config)
    document = HTML(string=html, base_url=_BASE, url_fetcher=fetcher)
    options = {"cache": folder / "cache", "dpi": 300} if many else {}
    document.write_pdf(folder / "report.pdf", stylesheets=[stylesheet], font_config=font_config, **options)
    return warnings.getvalue()


def _tell_step(record: logging.LogRecord, tell: Tell) -> bool:
    if page := re.search(r"Page (\d+)$", record.getMessage()):
        tell("pages", int(page[1]))
    elif "Creating PDF" in record.getMessage():
        tell("writing")
    return False


def _fetcher(files: Mapping[str, Path], fonts: Mapping[str, bytes], tell: Tell) -> Any:
    import mimetypes

    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fetched: set[str] = set()

    class OwnFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            name = unquote(url.removeprefix(_BASE))
            if url.startswith(_BASE) and (name in files or name in fonts):
                if name in files:
                    fetched.add(name)
                    tell("photos", len(fetched), len(files))
                kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
                return URLFetcherResponse(url, fonts.get(name) or files[name].read_bytes(), {"Content-Type": kind})
            return super().fetch(url, headers)

    return OwnFiles(allowed_protocols={"data"})
