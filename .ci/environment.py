"""The project's own .venv, made and filled on demand. Old Pythons must be able to read this file, to be told so."""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Run a set-up step. Its output goes to standard error, leaving standard output to Anju."""
    return subprocess.run([str(part) for part in command], stdout=sys.stderr).returncode == 0


def prepare(*, tests: bool = False) -> None:
    """Install the project, unless it is installed as now declared: only then is a network needed."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Anju needs Python 3.11 or later, and this is {sys.version.split()[0]}. Install a newer Python.")
    if not _venv_works():
        _make_venv()
    stamp = VENV / ("installed-with-tests" if tests else "installed")
    declared = _fingerprint()
    if stamp.is_file() and stamp.read_text() == declared and (ROOT / "static/vendor/receipt.json").is_file():
        return
    say("Installing Anju into .venv. This needs a network, once.")
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if not succeeds(*pip, "--editable", f"{ROOT}[test]" if tests else ROOT):
        sys.exit("Anju could not be installed; the cause is above. Check the network, then run this command again.")
    stamp.write_text(declared)
    (VENV / "installed").write_text(declared)


def hand_over(program: str, arguments: list[str]) -> NoReturn:
    """Become one of the venv's programs, so that Ctrl+C and the exit status are its own."""
    command = [str(PYTHON.parent / program), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    child = subprocess.Popen(command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(child.wait())


def _fingerprint() -> str:
    declared = b"".join(path.read_bytes() for path in (ROOT / "pyproject.toml", *sorted(ROOT.glob(".ci/vendor/*.*"))))
    return hashlib.sha256(declared).hexdigest()


def _venv_works() -> bool:
    """A venv breaks when its making is cut short, its folder is moved, or its Python is removed or upgraded."""
    home = VENV / "made-at"
    if not (PYTHON.exists() and home.is_file() and home.read_bytes() == os.fsencode(ROOT)):
        return False
    probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('pip'))"
    return subprocess.run([str(PYTHON), "-c", probe], capture_output=True).returncode == 0


def _make_venv() -> None:
    if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
        sys.exit("This Python lacks its venv module. On Debian or Ubuntu: sudo apt-get install python3-venv")
    for stamp in VENV.glob("installed*"):
        stamp.unlink()
    # A venv that we made is ours to replace; one that the user made is kept and used.
    if (VENV / "made-at").is_file():
        shutil.rmtree(VENV)
    if not succeeds(sys.executable, "-m", "venv", VENV):
        sys.exit(f"Could not make {VENV}; the cause is above. Check that the folder is writable and the disk not full.")
    (VENV / "made-at").write_bytes(os.fsencode(ROOT))
