"""The office behind a proxy, and under its two servers."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from urllib.parse import unquote

import pytest
from werkzeug.test import Client

from tests.webapp.office import county
from tests.webapp.office.site import PASSWORD, Site, finished
from webapp.office.config import Config

MIB = 2**20
SERVER = """
import pathlib, sys
from webapp.hosts import gunicorn_worker, office
from webapp.office.config import Config
gunicorn_worker.SILENT_SECONDS = 1
listening = office.listen("127.0.0.1", 0)
print(listening.getsockname()[1], flush=True)
getattr(office, sys.argv[1])(listening, pathlib.Path(sys.argv[2]), Config(public_url="http://localhost/anju"), 1)
"""


@pytest.mark.parametrize("proxies", [0, 1])
@pytest.mark.parametrize(
    ("path", "strips", "host"),
    [
        ("", False, "anju.example.org"),
        ("", False, "127.0.0.1:8640"),
        ("/county/anju", False, "anju.example.org"),
        ("/county/anju", True, "anju.example.org:8443"),
        ("/%E5%AE%89%E5%B1%85", False, "anju.example.org"),
    ],
)
def test_the_public_address_gives_the_port_and_the_path(store, new_store, proxies, path, strips, host):
    site = "https://anju.example.org:8443"
    office = Site(store, new_store, config=Config(public_url=site + path, proxies=proxies))
    login = office.client("reviewer").user.login
    office.app.config["WTF_CSRF_ENABLED"] = True

    def proxy(environ, start_response):
        passed = {"wsgi.url_scheme": "http", "HTTP_HOST": "127.0.0.1:8640"}
        passed |= {"HTTP_X_FORWARDED_PROTO": "https", "HTTP_X_FORWARDED_HOST": host}
        passed["PATH_INFO"] = environ["PATH_INFO"].removeprefix(path if strips else "")
        return office.app(environ | passed, start_response)

    browser = Client(proxy)
    page = browser.get(f"{site}{path}/account", follow_redirects=True).text
    links = re.findall(r'(?:href|src|action)="(/[^"]*)"', page)
    assert links and all(unquote(link).startswith(unquote(f"{path}/")) for link in links)
    form = dict(re.findall(r'name="(csrf_token)" value="([^"]+)"', page), login=login, password=PASSWORD)

    def log_in(referrer):
        return browser.post(f"{site}{path}/log-in?next=/account", data=form, headers={"Referer": referrer})

    if proxies:
        assert log_in("https://anju.example.org:9443/").status_code == 403
    assert log_in(f"{site}{path}/log-in").location == f"{path}/account"
    assert browser.get(f"{site}{path}/account").status_code == 200


@contextmanager
def running(server, office):
    """Yields its port."""
    command = [sys.executable, "-c", SERVER, server, office.store.folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            port = int(process.stdout.readline())
            assert status(port, "GET", "/log-in") == 200
            yield port
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def status(port, method, path, body=None, wait=60, **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=wait)
    try:
        connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.parametrize("server", ["serve", "serve_threads"])
def test_the_server_runs_a_task_that_was_waiting(office, admin, server):
    county.surveyed(office.store, "a", "brick-meets")
    admin.post("/tasks/reassess")
    with running(server, office):
        assert [(task.state, task.done) for task in finished(office.store, admin.user)] == [("done", 1)]


def test_stalled_uploads_give_their_threads_back(office, admin):
    head = b"POST /sync HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000\r\n\r\n"
    with running("serve", office) as port, ExitStack() as stalled:
        for sent in (head[:30], head + b"half"):
            for _ in range(16):
                stalled.enter_context(socket.create_connection(("127.0.0.1", port))).sendall(sent)
            assert status(port, "GET", "/log-in", wait=15) == 200
        dripping = stalled.enter_context(socket.create_connection(("127.0.0.1", port)))
        dripping.sendall(head)
        with pytest.raises(ConnectionError):
            for _ in range(100):
                dripping.sendall(b".")
                time.sleep(0.1)


def test_waitress_takes_a_large_body_only_from_one_who_may_upload(office, surveyor, reader):
    name = office.app.config["SESSION_COOKIE_NAME"]
    may, may_not = (f"{name}={each.get_cookie(name).value}" for each in (surveyor, reader))
    with running("serve_threads", office) as port:
        for path, cookie in [("/bundles", ""), ("/bundles", may_not), ("/sync", ""), ("/log-in", ""), ("/none", may)]:
            assert status(port, "POST", path, Content_Length=100 * MIB, Cookie=cookie) == 413  # with no byte sent
        endless = b"6400000\r\n" + bytes(MIB - 8)  # a chunk of 100 MiB, up to the first byte past the limit
        assert status(port, "POST", "/bundles", endless, Transfer_Encoding="chunked") == 413
        assert status(port, "POST", "/sync", bytes(2 * MIB)) == 200
        assert status(port, "POST", "/anju/bundles", bytes(2 * MIB), Cookie=may) == 403  # from the app: no form token
