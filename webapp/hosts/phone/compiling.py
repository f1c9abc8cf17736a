"""Compiling a release on the phone, once: source is the smaller download, and bytecode the quicker start."""

from __future__ import annotations

import gc
import io
import marshal
import sys
from collections.abc import Iterable, Iterator
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from flask import Flask
from jinja2 import TemplateAssertionError

from webapp import paths
from webapp.hosts.phone import warming
from webapp.reports.document import environment_for

_HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)  # hash-based and unchecked: there is no source beside it
_OWN = ("rules/", "sync/", "webapp/")


def compile_all(site: str) -> list[bytes]:
    """Zips of the standard library and of everything else. Modules that a start does not load stay as source."""
    import_module("webapp.hosts.phone.runtime")
    paths.COMPILED_TEMPLATES.mkdir(exist_ok=True)
    _compile_templates(warming.warm_up())
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    library = next(path for path in sys.path if path.endswith(".zip"))
    with ZipFile(library) as archive:
        standard = _zip(library, ((name, archive.read(name)) for name in archive.namelist()), loaded, ZIP_DEFLATED)
    gc.collect()
    return [standard, _zip(site, _walk(Path(site)), loaded, ZIP_STORED)]


def _compile_templates(app: Flask) -> None:
    screens, papers = app.jinja_env, environment_for("zh")
    papers.bytecode_cache = paths.template_cache()
    for name in screens.list_templates(["html"]):
        try:
            screens.get_template(name)
        except TemplateAssertionError:  # It has a filter that only papers have. Otherwise the two compile alike.
            papers.get_template(name)


def _walk(site: Path) -> Iterator[tuple[str, bytes]]:
    for path in sorted(site.rglob("*")):
        name = path.relative_to(site).as_posix()
        if path.is_dir():
            yield f"{name}/", b""
        else:
            yield name, path.read_bytes()


def _zip(root: str, files: Iterable[tuple[str, bytes]], loaded: set[str | None], source_as: int) -> bytes:
    out = io.BytesIO()
    with ZipFile(out, "w") as archive:
        for name, content in files:
            if name.endswith(".py") and (f"{root}/{name}" in loaded or name.startswith(_OWN)):
                code = compile(content, f"{root}/{name}", "exec", dont_inherit=True)
                name, content = f"{name}c", _HEADER + marshal.dumps(code)
            archive.writestr(name, content, source_as if name.endswith(".py") else ZIP_STORED)
    return out.getvalue()
