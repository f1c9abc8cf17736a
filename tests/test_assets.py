"""The build: npm and pip fetch pinned files from a stand-in registry, and the wheel and source archive carry them."""

import base64
import gettext
import hashlib
import io
import json
import os
import runpy
import shutil
import subprocess
import sys
import tarfile
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
fill_vendor = runpy.run_path(str(ROOT / ".ci" / "assets.py"))["fill_vendor"]
WHEEL = "gadget-1.0-py3-none-any.whl"


@pytest.fixture
def registry(tmp_path, monkeypatch):
    """A folder, served on loopback as the only source that npm and pip know of."""
    folder = tmp_path / "registry"
    folder.mkdir()
    for name in [name for name in os.environ if name.lower().startswith(("npm_config_", "pip_"))]:
        monkeypatch.delenv(name)
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        address = f"http://127.0.0.1:{server.server_port}/"
        settings = {
            "NPM_CONFIG_REGISTRY": address,
            "NPM_CONFIG_USERCONFIG": tmp_path / "npmrc",
            "NPM_CONFIG_CACHE": tmp_path / "cache",
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_INDEX_URL": address,
            "PIP_NO_CACHE_DIR": "1",
            "no_proxy": "127.0.0.1",
        }
        for name, value in settings.items():
            monkeypatch.setenv(name, str(value))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield folder
        server.shutdown()


@pytest.fixture
def project(tmp_path, registry):
    """The real build files around a tiny project that pins one package and one wheel."""
    root = tmp_path / "project"
    shutil.copytree(ROOT / ".ci", root / ".ci")
    for name in ("rules/tables/b.txt", "sync/__init__.py", "webapp/__init__.py", "templates/a/b.html", "static/a.css"):
        write(root / name, "")
    for name in ("pyproject.toml", ".gitignore", "README.md", "webapp/paths.py", "webapp/translations/__init__.py"):
        write(root / name, (ROOT / name).read_text("utf-8"))
    write(root / "webapp/translations/zh/a.po", 'msgid "Wall"\nmsgstr "墙"\n')
    pinned = hashlib.sha256(publish_wheel(registry, "pinned")).hexdigest()
    write(root / ".ci/vendor/wheels.txt", f"gadget==1.0 --hash=sha256:{pinned}")
    pin_package(root, publish_package(registry, "pinned"), "widget.js")
    return root


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def publish_wheel(registry, content):
    (registry / "gadget").mkdir(exist_ok=True)
    with zipfile.ZipFile(registry / "gadget" / WHEEL, "w") as wheel:
        wheel.writestr("gadget.py", content)
        wheel.writestr("gadget-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: gadget\nVersion: 1.0\n")
        wheel.writestr("gadget-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
    return (registry / "gadget" / WHEEL).read_bytes()


def publish_package(registry, content):
    about = {"name": "widget", "version": "1.0.0"}
    with tarfile.open(registry / "widget.tgz", "w:gz") as tar:
        for name, text in {"package.json": json.dumps(about), "dist/widget.js": content, "unwanted.js": ""}.items():
            member = tarfile.TarInfo(f"package/{name}")
            member.size = len(text)
            tar.addfile(member, io.BytesIO(text.encode()))
    integrity = "sha512-" + base64.b64encode(hashlib.sha512((registry / "widget.tgz").read_bytes()).digest()).decode()
    about["dist"] = {"tarball": os.environ["NPM_CONFIG_REGISTRY"] + "widget.tgz", "integrity": integrity}
    write(registry / "widget", json.dumps({"name": "widget", "versions": {"1.0.0": about}}))
    return integrity


def pin_package(root, integrity, saved_as):
    needs = {"dependencies": {"widget": "1.0.0"}}
    locked = {"": needs, "node_modules/widget": {"version": "1.0.0", "integrity": integrity}}
    write(root / ".ci/vendor/package.json", json.dumps(needs))
    write(root / ".ci/vendor/package-lock.json", json.dumps({"lockfileVersion": 3, "packages": locked}))
    write(root / ".ci/vendor/files.toml", f'[widget]\nfiles."{saved_as}" = "dist/widget.js"')


def vendored(root):
    return {path.name: path.read_text() for path in root.glob("static/vendor/*.js")}


def build(root, target):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", target], cwd=root, check=True)
    (built,) = (root / "dist").iterdir()
    return built


def test_the_lock_pins_every_package_by_hash_and_names_no_registry():
    packages = json.loads((ROOT / ".ci/vendor/package-lock.json").read_bytes())["packages"]
    del packages[""]
    assert {("integrity" in package, "resolved" in package) for package in packages.values()} == {(True, False)}


def test_a_changed_file_is_restored_and_a_new_pin_replaces_the_old_files(project, registry):
    fill_vendor(project)
    (project / "static/vendor/widget.js").write_text("edited")
    fill_vendor(project)
    assert vendored(project) == {"widget.js": "pinned"}
    write(project / ".ci/vendor/files.toml", '[widget]\nfiles."renamed.js" = "dist/widget.js"')
    fill_vendor(project)
    assert vendored(project) == {"renamed.js": "pinned"}


@pytest.mark.parametrize(
    "publish, client, cause",
    [(publish_package, "npm", "EINTEGRITY"), (publish_wheel, "pip", "DO NOT MATCH")],
)
def test_a_file_with_another_hash_is_refused(project, registry, capfd, publish, client, cause):
    publish(registry, "something else")
    with pytest.raises(SystemExit, match=f"{client} could not fetch"):
        fill_vendor(project)
    assert cause in capfd.readouterr().err
    assert not (project / "static/vendor").exists()


def test_a_source_archive_builds_offline_into_a_wheel_that_finds_its_files(project, registry, tmp_path):
    with tarfile.open(build(project, "sdist")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path / "source")
    shutil.rmtree(registry)
    (source,) = (tmp_path / "source").iterdir()
    site = tmp_path / "site"
    with zipfile.ZipFile(build(source, "wheel")) as wheel:
        wheel.extractall(site)
    paths = runpy.run_path(str(site / "webapp/paths.py"))
    assert sorted(path.name for path in site.iterdir() if path.suffix != ".dist-info") == ["rules", "sync", "webapp"]
    assert (site / "rules/tables/b.txt").is_file()
    assert (paths["TEMPLATES"] / "a/b.html").is_file()
    assert (paths["STATIC"] / "a.css").is_file()
    assert (paths["STATIC"] / "vendor/widget.js").read_text() == "pinned"
    assert (paths["STATIC"] / "vendor/wheels" / WHEEL).is_file()
    assert (list(site.rglob("*.po")), chinese(site, "Wall")) == ([], "墙")


def test_an_editable_install_reads_the_checkout(project):
    with zipfile.ZipFile(build(project, "wheel:editable")) as wheel:
        assert [name for name in wheel.namelist() if name.startswith("webapp")] == []
    paths = runpy.run_path(str(project / "webapp/paths.py"))
    assert (paths["TEMPLATES"], paths["STATIC"]) == (project / "templates", project / "static")
    assert vendored(project) == {"widget.js": "pinned"}
    assert chinese(project, "Wall") == "墙"
    write(project / "webapp/translations/zh/a.po", 'msgid "Wall"\nmsgstr "墙体"\n')
    assert chinese(project, "Wall") == "墙体"


def chinese(root, phrase):
    catalogue = runpy.run_path(str(root / "webapp/translations/__init__.py"))["catalogue"]()
    return gettext.GNUTranslations(io.BytesIO(catalogue)).gettext(phrase)
