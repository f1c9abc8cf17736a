"""Prints HTML to PDF with WeasyPrint, in Anju's own fonts and from the report's own files alone.

Rendering runs in a short-lived child process, so that the app stays small and outlives a crash. The child runs
this file as a script, so each half imports its own libraries.
"""

import gc
import logging
import marshal
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

_TIMEOUT_S = 180.0
_NO_PANGO_STATUS = 69
_MOST_AS_THEY_ARE = 30_000_000  # bytes of photos; beyond that they are reduced to what paper can show
# Relative names need a base to resolve against. This one is reserved to mean nowhere, and is never contacted.
_BASE = "https://report.invalid/"
_FONTS = {400: "NotoSansSC-Regular.ttf", 700: "NotoSansSC-Bold.ttf"}
_LINUX_INSTALL = {
    "apt-get": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "sudo dnf install pango",
    "yum": "sudo yum install pango",
    "pacman": "sudo pacman -S pango",
    "zypper": "sudo zypper install libpango-1_0-0 libharfbuzz-subset0",
    "apk": "sudo apk add pango harfbuzz-subset",
}
# All but Latin, Greek, Cyrillic and the signs of formulas, which the reports themselves use.
_ANY_SCRIPT = re.compile("[\u0530-\u1cff\u2c00-\ud7ff\ue000-\U0010ffff]")
_renderers = threading.BoundedSemaphore(2)


def render_pdf(html: str, files: Mapping[str, bytes]) -> bytes:
    """The PDF of `html`, or PdfUnavailable.

    The HTML can use the font family "Anju Sans" (400 and 700), data: URIs, and the relative names in `files`.
    Any other address is left out, unread. Tables print much faster with `table-layout: fixed`.
    If any character has no font, the first page says which.
    """
    from webapp.lettering import no_font_for

    if lacking := unprintable(html):
        says = no_font_for(lacking).en if re.search('<html[^>]* lang="en"', html) else no_font_for(lacking).zh
        note = f'<p style="border: 1pt solid; padding: 1mm">{says}</p>'
        html = re.sub("<body[^>]*>", lambda body: body[0] + note, html, count=1)
    return _print(html, files)[0]


def unprintable(html: str) -> str:
    """The characters that neither Anju's fonts nor this computer's have. Only unusual ones cost a trial print."""
    from webapp.errors import PdfUnavailable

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
    from webapp.errors import PdfUnavailable
    from webapp.paths import STATIC

    try:
        with _renderers, scratch_folder() as folder:
            names = list(files)
            for n, name in enumerate(names):
                (folder / str(n)).write_bytes(files[name])
            (folder / "job").write_bytes(marshal.dumps((str.__str__(html), names)))  # marshal refuses Markup
            status = _run(folder, STATIC / "vendor", len(names))
            said = (folder / "errors").read_text("utf-8", "replace")
            if status == 0:
                return (folder / "report.pdf").read_bytes(), said
            last_words = said.strip().rpartition("\n")[2]
    except subprocess.TimeoutExpired:
        raise PdfUnavailable("failed", detail=f"the renderer did not finish in {_TIMEOUT_S:g} s") from None
    except OSError as error:
        raise PdfUnavailable("failed", detail=str(error)) from error
    if status == _NO_PANGO_STATUS:
        raise PdfUnavailable("no_pango", install_command=_install_command())
    raise PdfUnavailable("failed", detail=f"the renderer stopped with status {status}. {last_words}".strip())


def _run(folder: Path, fonts: Path, photos: int) -> int:
    """The child's exit status. It tells of its progress in a file, and is stopped if it makes none for too long."""
    from webapp import progress

    command, told = [sys.executable, "-P", __file__, str(folder), str(fonts)], folder / "progress"
    with told.open("wb") as out, (folder / "errors").open("wb") as errors, told.open() as steps:
        environment, heard = _environment(str(folder)), time.monotonic()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=errors, env=environment)
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.1)
                for stage, done in re.findall(r"(photos|pages|writing) (\d+)\n", steps.read()):
                    progress.tell(stage, int(done), photos if stage == "photos" else 0)
                    heard = time.monotonic()
                if child.returncode is not None:
                    return child.returncode
                if time.monotonic() - heard > _TIMEOUT_S:
                    raise subprocess.TimeoutExpired(command, _TIMEOUT_S)
        finally:
            child.kill()
            child.wait()


def _environment(folder: str) -> dict[str, str]:
    """Keeps the child's scratch files where we clear them, even after a crash."""
    environment = {**os.environ, "TMPDIR": folder}
    if sys.platform == "darwin":  # macOS does not search Homebrew's libraries unasked.
        environment.setdefault("DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib")
    return environment


def _install_command() -> str:
    others = {
        "darwin": "brew install pango",
        "win32": r'winget install MSYS2.MSYS2; C:\msys64\usr\bin\bash -lc "pacman -S mingw-w64-ucrt-x86_64-pango"',
    }
    found = (command for manager, command in _LINUX_INSTALL.items() if shutil.which(manager))
    return others.get(sys.platform) or next(found, _LINUX_INSTALL["apt-get"])


def _render(folder: Path, fonts: Path) -> None:
    """The child's work."""
    gc.set_threshold(100_000)  # Rarer collections save a sixth of the time, for little more memory.
    try:
        from weasyprint import CSS, HTML
        from weasyprint.text.fonts import FontConfiguration
    except OSError:  # How WeasyPrint reports a system library that it cannot load.
        sys.exit(_NO_PANGO_STATUS)

    html, names = marshal.loads((folder / "job").read_bytes())
    files = {name: folder / str(n) for n, name in enumerate(names)}
    fetcher = _fetcher(files, {name: (fonts / name).read_bytes() for name in _FONTS.values()})
    many = sum(each.stat().st_size for each in files.values()) > _MOST_AS_THEY_ARE
    logging.getLogger("weasyprint").addHandler(logging.StreamHandler())
    steps = logging.getLogger("weasyprint.progress")
    steps.setLevel(logging.INFO)
    steps.addFilter(_tell)
    font_config = FontConfiguration()
    faces = "".join(
        f'@font-face {{ font-family: "Anju Sans"; font-weight: {weight}; src: url("{name}") }}'
        for weight, name in _FONTS.items()
    )
    stylesheet = CSS(string=faces, base_url=_BASE, url_fetcher=fetcher, font_config=font_config)
    document = HTML(string=html, base_url=_BASE, url_fetcher=fetcher)
    options = {"cache": folder / "cache", "dpi": 300} if many else {}
    document.write_pdf(folder / "report.pdf", stylesheets=[stylesheet], font_config=font_config, **options)


def _tell(record: logging.LogRecord) -> bool:
    if page := re.search(r"Page (\d+)$", record.getMessage()):
        print("pages", page[1], flush=True)
    elif "Creating PDF" in record.getMessage():
        print("writing 0", flush=True)
    return False


def _fetcher(files: Mapping[str, Path], fonts: Mapping[str, bytes]) -> Any:
    import mimetypes

    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fetched: set[str] = set()

    class OwnFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            name = unquote(url.removeprefix(_BASE))
            if url.startswith(_BASE) and (name in files or name in fonts):
                if name in files:
                    fetched.add(name)
                    print("photos", len(fetched), flush=True)
                kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
                return URLFetcherResponse(url, fonts.get(name) or files[name].read_bytes(), {"Content-Type": kind})
            return super().fetch(url, headers)

    return OwnFiles(allowed_protocols={"data"})


if __name__ == "__main__":
    _render(*map(Path, sys.argv[1:]))
