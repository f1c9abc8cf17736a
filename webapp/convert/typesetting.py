"""The child process's half of `pdf`: runs WeasyPrint, and keeps its fonts from one report to the next.

The app imports this module only to name `render`, so WeasyPrint is imported where it is used.
"""

import gc
import io
import logging
import re
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from webapp.convert.child_process import Tell

NO_PANGO_STATUS = 69
_MOST_AS_THEY_ARE = 30_000_000  # bytes of photos; beyond that they are reduced to what paper can show
# Relative names need a base to resolve against. This one is reserved to mean nowhere, and is never contacted.
_BASE = "https://report.invalid/"
_FONTS = {400: "NotoSansSC-Regular.ttf", 700: "NotoSansSC-Bold.ttf"}


def render(html: str, files: Mapping[str, Path], fonts: Path, folder: Path, tell: Tell) -> str:
    """Writes report.pdf in the folder, and returns WeasyPrint's warnings."""
    gc.collect()  # what an earlier report has left
    gc.set_threshold(400_000)  # Nearly all that a report makes lives until its end, so collecting finds little.
    font_config = _set_up(fonts)
    from weasyprint import HTML

    many = sum(each.stat().st_size for each in files.values()) > _MOST_AS_THEY_ARE
    logging.getLogger("weasyprint").handlers = [logging.StreamHandler(warnings := io.StringIO())]
    steps = logging.getLogger("weasyprint.progress")
    steps.setLevel(logging.INFO)
    steps.filters = [lambda record: _tell_step(record, tell)]
    document = HTML(string=html, base_url=_BASE, url_fetcher=_fetcher(files, tell))
    options = {"cache": folder / "cache", "dpi": 300} if many else {}
    document.write_pdf(folder / "report.pdf", font_config=font_config, **options)
    return warnings.getvalue()


@cache
def _set_up(fonts: Path) -> Any:
    """Once in a process. Returns WeasyPrint's FontConfiguration, with Anju's fonts in it."""
    try:
        from weasyprint import CSS
        from weasyprint.text.fonts import FontConfiguration

        from webapp.convert import shaped_text
    except OSError:  # How WeasyPrint reports a system library that it cannot load.
        sys.exit(NO_PANGO_STATUS)

    files = {name: fonts / name for name in _FONTS.values()}
    for each in files.values():
        each.open("rb").close()  # WeasyPrint would go on without a font that it cannot read.
    faces = "".join(
        f'@font-face {{ font-family: "Anju Sans"; font-weight: {weight}; src: url("{name}") }}'
        for weight, name in _FONTS.items()
    )
    font_config = FontConfiguration()
    CSS(string=faces, base_url=_BASE, url_fetcher=_fetcher(files, lambda *step: None), font_config=font_config)
    shaped_text.keep()
    gc.freeze()  # The library itself is never garbage.
    return font_config


def _tell_step(record: logging.LogRecord, tell: Tell) -> bool:
    if page := re.search(r"Page (\d+)$", record.getMessage()):
        tell("pages", int(page[1]))
    elif "Creating PDF" in record.getMessage():
        tell("writing")
    return False


def _fetcher(files: Mapping[str, Path], tell: Tell) -> Any:
    import mimetypes

    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fetched: set[str] = set()

    class OwnFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            name = unquote(url.removeprefix(_BASE))
            if url.startswith(_BASE) and name in files:
                fetched.add(name)
                tell("photos", len(fetched), len(files))
                kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
                return URLFetcherResponse(url, files[name].read_bytes(), {"Content-Type": kind})
            return super().fetch(url, headers)

    return OwnFiles(allowed_protocols={"data"})
