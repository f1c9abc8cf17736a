"""What the phone is sent is enough to start from, as far as that can be told without a browser."""

import io
import subprocess
import sys
import zipfile

from webapp.hosts.phone_site import archives

START = """
import importlib, pathlib, pkgutil, sys
import rules, webapp
from webapp.hosts.phone import compiling, warming

assert pathlib.Path(webapp.__file__).parents[1] == pathlib.Path.cwd()
compiling._compile_templates(warming.warm_up())
print(*sorted(name for name in sys.modules if name.startswith("rules.")))
for package in (rules, webapp):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        if not module.name.startswith("webapp.hosts.phone."):  # which need the browser
            importlib.import_module(module.name)
assert not {"polib", "pydantic", "sqlmodel"} & set(sys.modules)
"""


def test_every_module_imports_and_every_template_compiles_and_a_start_loads_little(tmp_path):
    zipfile.ZipFile(io.BytesIO(archives.app_zip())).extractall(tmp_path)
    done = subprocess.run([sys.executable, "-c", START], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "rules.engine" in done.stdout.split()
    assert not {"rules.planning", "rules.wenchuan_2008", "rules.db11_1689_2019"} & set(done.stdout.split())
