"""A static HTTPS host under a made-up name, and a real Chromium at phone size that can be killed."""

import base64
import hashlib
import json
import ssl
import threading
import time
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import psutil
import trustme
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from playwright.sync_api import Error, expect

from tests.browser.conftest import PHONE, chromium_path
from tests.browser.driving import Surveyor
from webapp.hosts.phone_site.release import media_type

NAME, PATH = "anju.test", "/county/app/"
ADDRESS = f"https://{NAME}{PATH}"
SLOW = 180_000
# Makes the next writes of the store fail as a full phone does.
FILL = """() => {
    const put = (self.realPut ??= IDBObjectStore.prototype.put);
    IDBObjectStore.prototype.put = function (...values) {
        if (this.name !== "meta") throw new DOMException("No space", "QuotaExceededError");
        return put.apply(this, values);
    };
}"""
FREE = "() => void (IDBObjectStore.prototype.put = self.realPut)"


@cache
def certificate():
    return trustme.CA().issue_cert(NAME)


def _key_hash():
    key = x509.load_pem_x509_certificate(certificate().cert_chain_pems[0].bytes()).public_key()
    return base64.b64encode(hashlib.sha256(key.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)).digest())


def pieces_of(files):
    listed = json.loads(files["release.json"])["files"].values()
    return sorted({f"pieces/{sha256}.bin" for file in listed for sha256, _ in file["pieces"]})


class Site(ThreadingHTTPServer):
    """Serves `files`. It hangs up on everyone while it is not `up`, and once `allowance` pieces have been sent."""

    def __init__(self, files, secure=True):
        super().__init__(("127.0.0.1", 0), _Files)
        self.files, self.up, self.allowance, self.sent = files, True, None, []
        self.lets_cache = False
        if secure:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            certificate().configure_cert(context)
            self.socket = context.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        pass  # a killed browser hangs up

    def pieces(self):
        return [name for name in self.sent if name.startswith("pieces/")]


class _Files(BaseHTTPRequestHandler):
    def do_GET(self):
        site, name = self.server, self.path.removeprefix(PATH) or "index.html"
        spent = name.startswith("pieces/") and site.allowance is not None and len(site.pieces()) >= site.allowance
        if spent or not site.up:
            return
        if name not in site.files:
            self.send_error(404)
            return
        site.sent.append(name)
        self.send_response(200)
        self.send_header("Content-Type", media_type(name))
        self.send_header("Content-Length", len(site.files[name]))
        if site.lets_cache:
            self.send_header("Cache-Control", "max-age=86400")
        self.end_headers()
        self.wfile.write(site.files[name])

    def log_message(self, *_):
        pass


class Phone:
    """A browser profile. `surveyor` is at the screens of the tab that was opened last."""

    def __init__(self, playwright, profile, site, *, trusts=True, **options):
        self.playwright, self.profile, self.site, self.trusts = playwright, profile, site, trusts
        self.options, self.context = {"locale": "zh-CN", **PHONE, **options}, None

    def __enter__(self):
        return self

    def close(self, *_):
        if self.context:
            self.context.close()
        self.context = None

    __exit__ = close

    def launch(self):
        rules = f"MAP {NAME} 127.0.0.1:{self.site.server_port}, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
        arguments = [f"--host-resolver-rules={rules}", "--no-proxy-server"]
        if self.trusts:
            arguments.append(f"--ignore-certificate-errors-spki-list={_key_hash().decode()}")
        self.context = self.playwright.chromium.launch_persistent_context(
            self.profile, executable_path=chromium_path(), args=arguments, **self.options
        )
        self.context.set_default_timeout(60_000)

    def open(self, address=ADDRESS, until="ready", early=False):
        if not self.context:
            self.launch()
        self.page = self.context.new_page()
        self.page.goto(address, wait_until="commit")
        self.surveyor = Surveyor(self.page, self.page.frame_locator("#app"))
        self.reaches(until, early)
        return self.surveyor

    def reaches(self, state, early=False):
        """`early` is content with the stored screen, which shows before Python is up."""
        expect(self.page.locator(f"#cover:is([data-state={state}], [data-state=failed])")).to_be_attached(timeout=SLOW)
        cover = self.page.locator("#cover")
        assert cover.get_attribute("data-state") == state, cover.locator("#detail").text_content()
        if state == "ready" and not early:
            expect(self.page.frame_locator("#app").locator("html:not([data-stale]) body")).to_be_attached(timeout=SLOW)

    def reload(self):
        self.page.reload(wait_until="commit")
        self.reaches("ready")

    def until(self, look):
        deadline = time.monotonic() + SLOW / 1000
        while not look():
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(50)

    def settle(self):
        """Wait for the drafts that are on their way to the disk: a read queues behind them."""
        self.page.evaluate("new Promise((done) => setTimeout(done, 150))")  # the screen is stored a moment later
        self.stored("drafts")

    def processes(self):
        flag = f"--user-data-dir={self.profile}"
        found = []
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if flag in process.cmdline() and not any(each.startswith("--type") for each in process.cmdline()):
                    found = [process, *process.children(recursive=True)]
        return found

    def kill(self):
        """As a flat battery does: no page hears of it."""
        for process in (processes := self.processes()):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        assert processes
        with suppress(Error):
            self.context.close()
        self.context = None
        for lock in self.profile.glob("Singleton*"):
            lock.unlink()

    def worker(self):
        return self.page.workers[-1]

    def stored(self, key):
        return self.page.evaluate("async key => (await import('./static/phone/storage.js')).read(key)", key)

    def python(self, code):
        """The value of the last line, run by the worker's own interpreter."""
        return self.worker().evaluate(
            "async code => (await import(new URL('python.js', location))).pyodide.runPython(code)", code
        )
