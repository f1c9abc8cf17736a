"""Sets up everything that the tests need, and runs them: python3 .ci/test.py [pytest arguments]"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from environment import PYTHON, ROOT, hand_over, prepare, say, succeeds

PANGO = ["libpango-1.0-0", "libpangoft2-1.0-0", "libharfbuzz-subset0"]
SCREEN = {"Xvfb": "xvfb", "xdotool": "xdotool", "openbox": "openbox"}  # programs, and the packages that hold them
QT_LOADS = """
import ctypes, PySide6.QtWebEngineWidgets
ctypes.CDLL(PySide6.__path__[0] + "/Qt/plugins/platforms/libqxcb.so")
"""
QT_LIBRARIES = (
    *("libasound2", "libdbus-1-3", "libegl1", "libfontconfig1", "libgbm1", "libgl1", "libglib2.0-0"),
    *("libgssapi-krb5-2", "libnss3", "libx11-xcb1", "libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1"),
    *("libxcb-shape0", "libxcomposite1", "libxdamage1", "libxkbcommon-x11-0", "libxkbfile1", "libxrandr2", "libxtst6"),
)
WEBKIT = ["gir1.2-webkit2-4.1", "python3-gi"]
OLD_QT = ("PyQt6==6.4.2", "PyQt6-Qt6==6.4.3", "PyQt6-WebEngine==6.4.0", "PyQt6-WebEngine-Qt6==6.4.3")  # GPL: tests only
PLAYWRIGHT_HAS_CHROMIUM = """
import os, playwright.sync_api
with playwright.sync_api.sync_playwright() as p:
    assert os.path.exists(p.chromium.executable_path)
"""


def python_runs(code: str) -> bool:
    return subprocess.run([str(PYTHON), "-c", code], capture_output=True, cwd=ROOT).returncode == 0


def has_chromium() -> bool:
    return any(map(shutil.which, ("chromium", "chromium-browser"))) or python_runs(PLAYWRIGHT_HAS_CHROMIUM)


def has_pango() -> bool:
    return python_runs("from webapp.convert.pdf import render_pdf; render_pdf('', {})")


def has_chinese_font() -> bool:
    return bool(shutil.which("fc-list") and subprocess.run(["fc-list", ":lang=zh"], capture_output=True).stdout)


def apt_install(packages: list[str]) -> None:
    """Install where apt and the right to use it exist. The caller checks what came of it."""
    if not packages or not shutil.which("apt-get"):
        return
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return
        apt = ["sudo", *([] if sys.stdin.isatty() else ["--non-interactive"]), *apt]
    say(f"Installing for the tests: {' '.join(packages)}")
    succeeds(*apt, "update")
    install = [*apt, "install", "--yes", "--no-install-recommends"]
    if not succeeds(*install, *packages):  # One name that this system lacks must not cost us the others.
        for package in packages:
            succeeds(*install, package)


def install_system_tools() -> None:
    pango, chromium = has_pango(), has_chromium()
    poppler = [] if shutil.which("pdftoppm") else ["poppler-utils"]
    fonts = [] if has_chinese_font() else ["fonts-noto-cjk"]  # for the browser's screens; a phone has its own
    apt_install(([] if pango else PANGO) + ([] if chromium else ["chromium"]) + poppler + fonts)
    missing = []
    if not (chromium or has_chromium() or succeeds(PYTHON, "-m", "playwright", "install", "chromium")):
        missing.append("Chromium (apt: chromium)")
    if not (pango or has_pango()):
        missing.append(f"Pango (apt: {' '.join(PANGO)}; Homebrew: pango; MSYS2: mingw-w64-ucrt-x86_64-pango)")
    if not shutil.which("pdftoppm"):
        missing.append("pdftoppm (apt: poppler-utils; Homebrew: poppler; MSYS2: mingw-w64-ucrt-x86_64-poppler)")
    if missing:
        say("These could not be installed, so the tests that need them will fail:\n  " + "\n  ".join(missing))


def install_desktop() -> None:
    """The window's own libraries, and a virtual screen to show it on."""
    if not python_runs("import sys, webview\nif sys.platform == 'linux': import PySide6"):
        say("Installing the desktop extra into .venv.")
        succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f"{ROOT}[desktop]")
    if sys.platform != "linux":
        return
    packages = [package for program, package in SCREEN.items() if not shutil.which(program)]
    if not python_runs(QT_LOADS):
        packages += QT_LIBRARIES
    apt_install(packages)
    if not (all(map(shutil.which, SCREEN)) and python_runs(QT_LOADS)):
        say(f"The desktop tests will fail. They need the desktop extra and these (apt): {' '.join(packages)}")


def install_servers() -> None:
    """PostgreSQL and an S3 server, which tests/servers.py starts on loopback."""

    def has_postgres() -> bool:
        return bool(shutil.which("initdb") or list(Path("/usr/lib/postgresql").glob("*/bin/initdb")))

    apt_install([] if has_postgres() else ["postgresql"])
    if not has_postgres():
        say("The tests on PostgreSQL will fail. They need its initdb (apt: postgresql; Homebrew: postgresql).")
    home = PYTHON.parents[1] / "seaweedfs"
    if shutil.which("weed") or (home / "bin/weed").exists():
        return
    say("Installing SeaweedFS for the tests.")
    conda = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
    if not (conda and succeeds(conda, "create", "--yes", "--quiet", "-p", home, "-c", "conda-forge", "seaweedfs")):
        say("The tests on S3 will fail. They need SeaweedFS's `weed`, or micromamba to install it.")


def install_engines() -> None:
    """The browsers that tests/browser/phone/engines drives. Qt 6.4 holds Chromium 102."""
    webkit = "import gi; gi.require_version('WebKit2', '4.1')"

    def lacking() -> list[str]:
        has_webkit = Path("/usr/bin/python3").exists() and succeeds("/usr/bin/python3", "-c", webkit)
        return ([] if shutil.which("firefox-esr") else ["firefox-esr"]) + ([] if has_webkit else WEBKIT)

    apt_install(lacking())
    if packages := lacking():
        say(f"The tests in Firefox or WebKit will fail. They need these (apt): {' '.join(packages)}")
    home = PYTHON.parents[1] / "chromium-102"
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--target", home)
    if not (home.exists() or succeeds(*pip, *OLD_QT)):
        say(f"The test in Chromium 102 will fail. It needs these (pip): {' '.join(OLD_QT)}")


if __name__ == "__main__":
    prepare(tests=True)
    os.chdir(ROOT)
    install_system_tools()
    install_desktop()
    install_engines()
    install_servers()
    workers = min(max(os.cpu_count() or 2, 2), 4)
    hand_over("python", ["-m", "pytest", "-n", str(workers), "--dist", "worksteal", *sys.argv[1:]])
