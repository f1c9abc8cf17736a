"""The start page as one file. On a phone, fetching a file from the service worker costs more than running it."""

import hashlib
import json
import re
from base64 import b64encode
from collections.abc import Mapping

from webapp.paths import TEMPLATES

FOLDER = "static/phone/"
_IMPORT = re.compile(r'^import (?:\* as )?(.+) from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?\w+ (\w+))", re.MULTILINE)


def start_page(static: Mapping[str, bytes]) -> bytes:
    """index.html with its style and scripts inside, and those of a screen for `screens.js` to put in the stored one."""
    check, shell = _text(static[f"{FOLDER}check.js"]), "".join(_modules("shell", static).values())
    heads = "".join((TEMPLATES / name).read_text("utf-8") for name in ("_head.html", "base.html"))
    of_screens = {name: static[name].decode() for name in _named(heads)}
    hashes = (b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in (check, shell))
    parts = {
        "hashes": " ".join(f"'sha256-{each}'" for each in hashes),
        "style": static[f"{FOLDER}shell.css"].decode(),
        "check": check,
        "shell": shell,
        "screen_files": json.dumps(of_screens, ensure_ascii=False).replace("<", r"\u003c"),
    }
    for text in (check, shell, *of_screens.values()):
        if found := re.search("</script|<!--", text, re.IGNORECASE):
            raise ValueError(f"{found[0]} cannot stand inside a page: {text[:80]}")
    return re.sub(r"\{\{ (\w+) \}\}", lambda slot: parts[slot[1]], static[f"{FOLDER}index.html"].decode()).encode()


def _text(script: bytes) -> str:
    """With the line ends that a browser hashes."""
    return script.decode().replace("\r\n", "\n")


def _named(template: str) -> list[str]:
    return [f"static/{name}" for name in re.findall(r"filename='([^']+\.(?:css|js))'", template)]


def _modules(name: str, static: Mapping[str, bytes]) -> dict[str, str]:
    """A module after all that it imports, each as a constant that holds its exports."""
    source = _text(static[f"{FOLDER}{name}.js"])
    modules: dict[str, str] = {}
    for _, imported in _IMPORT.findall(source):
        modules |= _modules(imported, static)
    exports = ", ".join(exported for _, exported in _EXPORT.findall(source))
    body = _EXPORT.sub(r"\1", _IMPORT.sub(r"const \1 = $\2;", source))
    body = body.replace("import.meta.url", f'new URL("{FOLDER}{name}.js", location)')
    return modules | {name: f"const ${name} = (() => {{\n{body}return {{ {exports} }};\n}})();\n"}
