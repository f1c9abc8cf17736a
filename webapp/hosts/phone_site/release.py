"""What the site holds: a small start page, and a release cut into pieces that a bad connection can fetch one by one."""

import gzip
import hashlib
import importlib.metadata
import json
import tomllib
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from rules.engine import Text
from webapp.errors import Refused
from webapp.hosts.phone_site import archives
from webapp.hosts.phone_site.archives import CODE, VENDOR, files_under
from webapp.hosts.phone_site.start_page import start_page
from webapp.paths import STATIC

RELEASE = "release.json"
PIECES = "pieces/"
LARGEST_PIECE = 256 * 1024

_RUNTIME = ("pyodide/pyodide.mjs", "pyodide/pyodide.asm.mjs", "pyodide/pyodide.asm.wasm")
_IN_START_PAGE = (
    "index.html",
    "shell.css",
    "check.js",
    "shell.js",
    "screens.js",
    "calling.js",
    "printing.js",
    "exif.js",
)
# Not the mimetypes module, whose answers depend on the machine.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".jpg": "image/jpeg",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".mjs": "text/javascript; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".zip": "application/zip",
}


def site_files() -> Mapping[str, bytes]:
    """Every file of the site by its path. The same code gives the same release."""
    from webapp.hosts.phone_site.icons import home_screen_files  # resvg is loaded only if the site is asked for.
    from webapp.hosts.phone_site.paper import plain_pages

    _require_vendor()
    wheels = archives.wheel_files()
    static = {name: path.read_bytes() for name, path in files_under(STATIC, "static") if _on_screens(name)}
    # A browser fetches the service worker itself, and it controls only the folder that it comes from.
    worker = static.pop("static/phone/sw.js")
    front = {"index.html": start_page(static), "licences.txt": _licences(wheels)}
    static = {name: static[name] for name in static if name.removeprefix("static/phone/") not in _IN_START_PAGE}
    front |= home_screen_files()
    python = {name: (VENDOR / name).read_bytes() for name in _RUNTIME} | {
        "python/stdlib.zip": archives.stdlib_zip(),
        "python/packages.zip": archives.packages_zip(wheels),
        "python/app.zip": archives.app_zip(),
    }
    front |= {name: static[name] for name in static if name.startswith("static/phone/") or name == "static/icon.svg"}
    plain = plain_pages() | {name: static[name] for name in static if fnmatchcase(name, "static/self-check/*.svg")}
    return front | plain | {"sw.js": worker, ".nojekyll": b""} | _release(front | static | python)


def media_type(name: str) -> str:
    return MEDIA_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")


def _release(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """release.json and the pieces that it lists."""
    names = sorted(files)
    with ThreadPoolExecutor(4) as pool:
        streams = pool.map(lambda name: gzip.compress(files[name], 9, mtime=0), names)
    pieces: dict[str, bytes] = {}
    listed = {}
    for name, stream in zip(names, streams, strict=True):
        cut = [stream[start : start + LARGEST_PIECE] for start in range(0, len(stream), LARGEST_PIECE)]
        pieces |= {f"{PIECES}{_sha256(piece)}.bin": piece for piece in cut}
        listed[name] = {
            "sha256": _sha256(files[name]),
            "type": media_type(name),
            "pieces": [[_sha256(piece), len(piece)] for piece in cut],
        }
    identity = _sha256(json.dumps([[name, listed[name]["sha256"]] for name in names]).encode())
    release = {"format": 1, "id": identity[:16], "version": _version(), "files": listed}
    return pieces | {RELEASE: json.dumps(release).encode()}


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _on_screens(name: str) -> bool:
    if name.startswith("static/office"):
        return False
    for_phones = str(PurePosixPath(name).parent) in ("static/vendor", "static/vendor/ciphers")
    return not name.startswith("static/vendor/") or (for_phones and name.endswith((".js", ".css")))


def _licences(wheels: Mapping[str, bytes]) -> bytes:
    texts = {
        path.name.partition(".")[0]: path.read_bytes()
        for name, path in files_under(VENDOR, "vendor")
        if name.endswith(".LICENSE.txt") and not path.name.startswith("Noto")  # Phones use their own fonts.
    }
    for name, content in wheels.items():
        package, within, file = name.partition(".dist-info/")
        if within and "LICENSE" in file:
            texts[package] = texts.get(package, b"") + content
    parts = [f"{'=' * 80}\n{name}\n{'=' * 80}\n".encode() + texts[name].strip() for name in sorted(texts)]
    return b"\n\n".join([b"Anju's phone app includes the following software.", *parts]) + b"\n"


def _version() -> str:
    """A checkout's own word comes first: it may not be installed, or have moved on since."""
    if STATIC.parent == CODE:
        return str(tomllib.loads((CODE / "pyproject.toml").read_text("utf-8"))["project"]["version"])
    return importlib.metadata.version("anju")


def _require_vendor() -> None:
    """A missing wheel would otherwise show only on the phone."""
    receipt = VENDOR / "receipt.json"
    fetched = json.loads(receipt.read_bytes())["files"] if receipt.is_file() else {}
    if missing := [name for name in (*_RUNTIME, *fetched) if not (VENDOR / name).is_file()]:
        why = Text(
            "手机版缺少文件 {path}。请重新安装安居。", "The phone app's file {path} is missing. Install Anju again."
        )
        raise Refused(why.format(path=str(VENDOR / missing[0])))
