"""The Python that the phone runs, as zips of source. The phone compiles them, so building needs no Python 3.14."""

import ast
import io
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path, PurePosixPath

from webapp.paths import STATIC, TEMPLATES
from webapp.translations import catalogue

VENDOR = STATIC / "vendor"
CODE = Path(__file__).resolve().parents[3]

_OWN_KINDS = {".py", ".txt", ".json", ".csv", ".toml"}
_NOT_FOR_PHONES = (
    "webapp/__main__.py",
    "webapp/cli/*",
    "webapp/convert/*",
    "webapp/device_sync/http_client.py",
    "webapp/hosts/*",
    "webapp/office/*",
    "rules/examples/*",
    "webapp/reports/reference.py",
    "webapp/static/*",
    "webapp/templates/*",
)
_PHONE_HOST = ("webapp/hosts/__init__.py", "webapp/hosts/phone/*")
_UNUSED_IN_PACKAGES = (
    "sqlalchemy/dialects/mssql/*",
    "sqlalchemy/dialects/mysql/*",
    "sqlalchemy/dialects/oracle/*",
    "sqlalchemy/dialects/postgresql/*",
    "sqlalchemy/dialects/sqlite/provision.py",
    "sqlalchemy/ext/*",
    "sqlalchemy/orm/*",
    "sqlalchemy/testing/*",
    "werkzeug/debug/*",
)
# A browser has no sockets, processes or terminal.
_UNUSED_IN_STDLIB = (
    "_pyrepl/*",
    "_pyio.py",
    "bdb.py",
    "doctest.py",
    "ftplib.py",
    "imaplib.py",
    "mailbox.py",
    "multiprocessing/*",
    "optparse.py",
    "pdb.py",
    "pickletools.py",
    "poplib.py",
    "profile.py",
    "pstats.py",
    "pydoc.py",
    "smtplib.py",
    "trace.py",
    "unittest/*",
    "xmlrpc/*",
)


def stdlib_zip() -> bytes:
    members = _members(VENDOR / "pyodide/python_stdlib.zip")
    kept = {name: content for name, content in members.items() if not _among(name, _UNUSED_IN_STDLIB)}
    for name in kept:
        with suppress(SyntaxError):  # written for a later Python than the one that builds
            kept[name] = _without_docstrings(kept[name]) if name.endswith(".py") else kept[name]
    return _stored(kept)


def wheel_files() -> dict[str, bytes]:
    return {name: content for wheel in sorted(VENDOR.glob("wheels/*.whl")) for name, content in _members(wheel).items()}


def packages_zip(wheels: Mapping[str, bytes]) -> bytes:
    kept = {}
    for name, content in wheels.items():
        if name.endswith(".dist-info/METADATA"):  # Libraries look up their own versions there.
            kept[name] = content.replace(b"\r\n", b"\n").partition(b"\n\n")[0] + b"\n"
        elif name.endswith(".py") and not _among(name, _UNUSED_IN_PACKAGES):
            kept[name] = _without_docstrings(content)
    return _stored(kept)


@cache
def _without_docstrings(source: bytes) -> bytes:
    """They are half of the libraries' download, and the phone's Python drops them anyway. Line numbers are kept."""
    lines, blocks = source.splitlines(keepends=True), [ast.parse(source).body]
    for first, *others in filter(None, blocks):
        blocks += [each.body for each in (first, *others) if isinstance(each, ast.ClassDef | ast.FunctionDef)]
        if (
            isinstance(first, ast.Expr)
            and isinstance(first.value, ast.Constant)
            and (end := first.end_lineno or 0) > first.lineno
        ):
            before, after = lines[first.lineno - 1][: first.col_offset], lines[end - 1][first.end_col_offset :]
            lines[first.lineno - 1 : end] = [before + b'"""\n', *[b"\n"] * (end - first.lineno - 1), b'"""' + after]
    return b"".join(lines)


def app_zip() -> bytes:
    """Laid out as an installed wheel is, so that webapp.paths finds the templates."""
    kept = {"webapp/static/report.css": (STATIC / "report.css").read_bytes(), "webapp/translations/zh.mo": catalogue()}
    kept |= {
        name: path.read_bytes()
        for name, path in files_under(TEMPLATES, "webapp/templates")
        if not name.startswith("webapp/templates/office/")
    }
    for package in ("rules", "sync", "webapp"):
        for name, path in files_under(CODE / package, package):
            if path.suffix in _OWN_KINDS and (_among(name, _PHONE_HOST) or not _among(name, _NOT_FOR_PHONES)):
                kept[name] = _without_docstrings(path.read_bytes()) if path.suffix == ".py" else path.read_bytes()
    return _stored(kept)


def files_under(folder: Path, called: str) -> Iterator[tuple[str, Path]]:
    """Each file, with its name if the folder were `called` so. What editors and Python leave behind is passed over."""
    for path in sorted(folder.rglob("*")):
        name = f"{called}/{path.relative_to(folder).as_posix()}"
        if path.is_file() and not _among(name, ("*/.*", "*/__pycache__/*", "*~")):
            yield name, path


def _among(name: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _members(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {member.filename: archive.read(member) for member in archive.infolist() if not member.is_dir()}


def _stored(files: Mapping[str, bytes]) -> bytes:
    """Uncompressed, since one gzip over the whole is smaller; and with nothing of this machine or its clock."""
    folders = {f"{parent}/" for name in files for parent in PurePosixPath(name).parents[:-1]}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(folders | files.keys()):
            member = zipfile.ZipInfo(name)
            member.create_system = 3
            member.external_attr = (0o40755 if name in folders else 0o100644) << 16
            archive.writestr(member, files.get(name, b""))
    return buffer.getvalue()
