"""The phone app's peers: Enketo on a form of the same size, and Anju's previous release. Needs git and npm."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page

RELEASE = "7251fcb"
ROOT = Path(__file__).resolve().parents[1]
KEPT = Path(tempfile.gettempdir(), "anju-benchmark-peers")  # from one run to the next
ENKETO = {"enketo-core": "9.0.1", "enketo-transformer": "4.2.0", "esbuild": "^0.25.0", "sass": "1.77.8"}
QUESTIONS = 150
# The least that any app which works offline can do: a service worker that replies with one word.
BARE_SITE = {
    "index.html": b"<script>navigator.serviceWorker.register('sw.js')</script>",
    "sw.js": """onfetch = (event) => event.respondWith(new Response(
        '<meta name=viewport content="width=device-width"><p>安居' +
        '<script>document.body.dataset.state = "ready"</script>',
        { headers: { "Content-Type": "text/html; charset=utf-8" } }))""".encode(),
}

_FETCH_ASSETS = "import pathlib, runpy; runpy.run_path('.ci/assets.py')['fill_vendor'](pathlib.Path.cwd())"
_FILL = """
import json, sys
from benchmarks import village
from sync import Store
with Store(sys.argv[1]) as store:
    print(json.dumps(village.fill(store, int(sys.argv[2]), int(sys.argv[3]))))
"""


def release_site() -> dict[str, bytes]:
    site = KEPT / "release-site"
    if not (site / "release.json").exists():
        (KEPT / "release").mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=KEPT / "release", check=True)
        _in_release("-c", _FETCH_ASSETS)
        _in_release("-m", "webapp", "phone-site", site)
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in site.rglob("*") if path.is_file()}


def release_store(folder: Path, houses: int, photos_a_house: int) -> dict[str, list[str]]:
    """Give a new data folder the database that that release would make. Returns the surveys' ids by example."""
    made = KEPT / f"store-{houses}-{photos_a_house}"
    if not (listed := made / "surveys.json").exists():
        shutil.rmtree(made, ignore_errors=True)
        listed.write_bytes(_in_release("-c", _FILL, made, houses, photos_a_house))
    folder.mkdir()
    shutil.copy(made / "anju.sqlite3", folder)
    surveys: dict[str, list[str]] = json.loads(listed.read_bytes())
    return surveys


def _in_release(*arguments: object) -> bytes:
    return subprocess.check_output([sys.executable, *map(str, arguments)], cwd=KEPT / "release")


def enketo_files() -> dict[str, bytes]:
    folder = KEPT / "enketo"
    if not (folder / "theme.css").exists():
        folder.mkdir(parents=True, exist_ok=True)
        package = {"dependencies": ENKETO, "overrides": {"leaflet-draw": "1.0.4"}}  # It asks for one from GitHub.
        (folder / "package.json").write_text(json.dumps(package))
        install = ["npm", "install", "--silent", "--no-audit", "--no-fund", "--legacy-peer-deps", "--ignore-scripts"]
        subprocess.run(install, cwd=folder, check=True)
        subprocess.run(["node", shutil.copy(ROOT / "benchmarks/phone_peer.mjs", folder)], cwd=folder, check=True)
    return {name: (folder / name).read_bytes() for name in ("transformer.js", "form.js", "theme.css")}


def enketo_page(page: Page) -> bytes:
    """Its server transforms a form beforehand, so that is not timed. `page` is on the site of `enketo_files`."""
    made = page.evaluate("async xform => (await import('./transformer.js')).transform({ xform })", _xform())
    return f"""<!doctype html><html lang="zh-Hans"><meta name="viewport" content="width=device-width">
        <link rel="stylesheet" href="theme.css">
        <body><div class="main"><article class="paper">{made["form"]}</article></div>
        <script>model = {json.dumps(made["model"])}</script><script type="module" src="form.js"></script>""".encode()


def _xform() -> str:
    """A sixth of the questions take a number. A third are asked only after a certain answer."""
    options = "".join(f"<item><label>选项 {code}</label><value>{code}</value></item>" for code in "abcd")
    nodes, binds, controls = "", "", ""
    for n in range(QUESTIONS):
        kind, tag, items = ("decimal", "input", "") if n % 6 == 1 else ("string", "select1", options)
        relevant = f""" relevant="/data/q{n - 2} = 'a'" """ if n % 3 == 2 else ""
        nodes += f"<q{n}/>"
        binds += f'<bind nodeset="/data/q{n}" type="{kind}"{relevant}/>'
        controls += f'<{tag} ref="/data/q{n}"><label>问题 {n}</label><hint>看哪里</hint>{items}</{tag}>'
    return f"""<h:html xmlns="http://www.w3.org/2002/xforms" xmlns:h="http://www.w3.org/1999/xhtml">
        <h:head><h:title>House</h:title><model>
        <instance><data id="house">{nodes}<meta><instanceID/></meta></data></instance>{binds}
        </model></h:head><h:body>{controls}</h:body></h:html>"""
