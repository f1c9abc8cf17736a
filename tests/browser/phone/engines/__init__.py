"""Chromium 102, Firefox ESR and WebKit, which Playwright cannot drive. Each opens a page, runs a script and prints."""

import base64
import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil

HERE = Path(__file__).parent
QUIET = {"stderr": subprocess.DEVNULL, "text": True}


class Engine(ExitStack):
    """Leaving it kills the browser, as a flat battery does."""

    def start(self, command, **options):
        process = self.enter_context(
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options)
        )
        self.callback(_kill, process.pid)
        return process

    def run(self, script):
        """The value of an expression, in which `$` finds an element of the app's screen. None if it throws."""
        finder = "const $ = (selector) => frames[0].document.querySelector(selector)"
        guarded = (
            f"(() => {{ try {{ {finder}; return JSON.stringify(({script})) ?? 'null' }} catch {{ return 'null' }} }})()"
        )
        return json.loads(self.evaluate(guarded) or "null")

    def until(self, script, seconds=120):
        deadline = time.monotonic() + seconds
        while not (found := self.run(script)):
            assert self.run("cover.dataset.state") != "failed", self.run("detail.textContent")
            assert time.monotonic() < deadline, f"{script}: {self.run('(cover.hidden ? $(`body`) : cover).innerText')}"
            time.sleep(0.2)
        return found


def _kill(pid):
    for process in [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            process.kill()


class Piped(Engine):
    """A program of ours, which takes one line of JSON and answers with one."""

    def ask(self, *order):
        print(json.dumps(order), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def open(self, address):
        self.ask("open", address)

    def evaluate(self, script):
        return self.ask("run", script)

    def print(self, path):
        self.ask("print", str(path))


class Chromium102(Piped):
    def __init__(self, profile, site, private=False):
        super().__init__()
        settings = {"PYTHONPATH": f"{sys.prefix}/chromium-102", "QT_QPA_PLATFORM": "offscreen"}
        settings["QTWEBENGINE_CHROMIUM_FLAGS"] = "--no-sandbox --disable-gpu --no-proxy-server --lang=zh-CN"
        settings |= dict.fromkeys(("XDG_DATA_HOME", "XDG_CACHE_HOME"), str(profile))
        command = [sys.executable, HERE / "qt_page.py", "" if private else profile]
        self.process = self.start(command, env=os.environ | settings, **QUIET)


class WebKit(Piped):
    def __init__(self, profile, site, private=False):
        super().__init__()
        screen = self.start(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], **QUIET)
        settings = {
            "DISPLAY": f":{screen.stdout.readline().strip()}",
            "GTK_PRINT_BACKENDS": "file",
            "LC_ALL": "C.UTF-8",
        }
        settings |= {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "NO_AT_BRIDGE": "1", "GIO_USE_PROXY_RESOLVER": "dummy"}
        command = ["/usr/bin/python3", HERE / "gtk_page.py", "" if private else profile]  # Debian's, which has GTK
        self.process = self.start(command, env=os.environ | settings, **QUIET)


class Firefox(Engine):
    """Through Marionette, its own protocol. Whatever it would ask of other hosts goes to `site`, which refuses it."""

    def __init__(self, profile, site, private=False):
        super().__init__()
        settings = {"marionette.port": 0, "intl.accept_languages": "zh-CN", "network.proxy.type": 1}
        for scheme in ("http", "ssl"):
            settings |= {f"network.proxy.{scheme}": "127.0.0.1", f"network.proxy.{scheme}_port": site.server_port}
        settings |= {"network.dns.disabled": True, "network.proxy.failover_direct": False}
        settings |= {"network.proxy.allow_bypass": False, "browser.privatebrowsing.autostart": private}
        profile.mkdir(exist_ok=True)
        (profile / "user.js").write_text(
            "".join(f"user_pref({json.dumps(each)[1:-1]});\n" for each in settings.items())
        )
        (port := profile / "MarionetteActivePort").unlink(missing_ok=True)
        command = ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", profile]
        process = self.start(command, env=os.environ | {"HOME": str(profile)}, **QUIET)
        while not (port.exists() and port.read_text()):
            assert process.poll() is None
            time.sleep(0.1)
        connection = self.enter_context(socket.create_connection(("127.0.0.1", int(port.read_text()))))
        self.link = self.enter_context(connection.makefile("rwb"))
        self.receive()
        self.ask("NewSession", pageLoadStrategy="none")

    def receive(self):
        length = b"".join(iter(lambda: self.link.read(1) or b":", b":"))
        return json.loads(self.link.read(int(length)))

    def ask(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self.link.write(b"%d:%b" % (len(message), message))
        self.link.flush()
        return (self.receive()[3] or {}).get("value")

    def open(self, address):
        self.ask("Navigate", url=address)

    def evaluate(self, script):
        return self.ask("ExecuteScript", script=f"return {script}", args=[])

    def print(self, path):
        path.write_bytes(base64.b64decode(self.ask("Print", page={"width": 21, "height": 29.7})))
