"""A real `anju office` behind a link that drops, a clerk at its screens, and a made-up county to survey."""

import json
import os
import re
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from urllib.parse import urljoin

from playwright.sync_api import expect

from rules.examples import every_example
from tests.browser.driving import Surveyor
from tests.browser.phone.driving import SLOW

DESKTOP = {"viewport": {"width": 1200, "height": 800}}
PASSWORD = "a made-up password"
EXAMPLE = {each.id: each for each in every_example()}


def anju(*arguments, **options):
    return subprocess.Popen([sys.executable, "-m", "webapp", *map(str, arguments)], text=True, **options)


class Office(ThreadingTCPServer):
    """Its address is a relay's, which hangs up while it is not `up`, and loses the reply to a sync if `loses()`."""

    daemon_threads, request_queue_size = True, 64

    def __init__(self, folder, workers=1):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.folder, self.workers, self.server_port = folder, workers, self.server_address[1]
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.up, self.loses, self.lost = True, lambda: False, 0

    def start(self):
        arguments = ("office", "--data", self.folder, "--port", 0, "--workers", self.workers)
        self.process = anju(*arguments, stdout=subprocess.PIPE, env=os.environ | {"ANJU_PUBLIC_URL": self.address})
        self.port = int(re.search(r"127.0.0.1:(\d+)", self.process.stdout.readline())[1])
        self.set_up_link = next(iter(re.findall(r"http\S+", self.process.stdout.readline())), None)

    def stop(self):
        self.process.terminate()
        self.process.communicate()

    def __enter__(self):
        self.start()
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
        self.stop()


class _Relay(BaseRequestHandler):
    def handle(self):
        self.doomed = False
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.server.port)) as office:
            threading.Thread(target=self._requests, args=[office], daemon=True).start()
            while (data := office.recv(1 << 16)) and not self.doomed:
                self.request.sendall(data)
        self.server.lost += self.doomed

    def _requests(self, office):
        with suppress(OSError):
            while (data := self.request.recv(1 << 16)) and self.server.up:
                self.doomed |= data.startswith(b"POST /sync") and self.server.loses()
                office.sendall(data)
        with suppress(OSError):
            office.shutdown(socket.SHUT_RDWR)


def upload(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def survey_file(example, place, address, changes=None, **house):
    """One of the made-up examples, moved to a county, township and village."""
    content = EXAMPLE[example].survey() | {"date": "2026-05-01"}
    content["house"] = dict(zip(("county", "township", "village"), place, strict=True), address=address, **house)
    content["answers"] = content["answers"] | (changes or {})
    return upload("house.json", json.dumps(content).encode())


class Clerk(Surveyor):
    """`look` is called with a name at each screen on the way that has no address of its own."""

    look = staticmethod(lambda name: None)

    def go(self, path):
        self.page.goto(urljoin(self.page.url, path))
        return self

    def menu(self, path):
        """By the tab that holds the page."""
        for tab in range(self.at(".places a").count()):
            if not self.at(f".pages a[href='{path}']").count():
                self.follow(self.at(".places a").nth(tab))
        self.follow(f".pages a[href='{path}']")

    def send(self, button="main button.primary", **typed):
        for name, text in typed.items():
            self.fill(f"#{name}", text)
        self.follow(button)

    def download(self, button, to):
        with self.page.expect_download(timeout=SLOW) as download:
            self.tap(button)
        download.value.save_as(to)
        return to

    def set_up(self, link, office, name):
        self.page.goto(link)
        self.look("set-up")
        self.send(office=office, name=name, login="admin", password=PASSWORD, again=PASSWORD)

    def log_in(self):
        self.go("/log-in").send(login="admin", password=PASSWORD)

    def qualify(self, training):
        self.go("/users/admin").send(training=training)

    def import_table(self, path, text, **typed):
        """As a clerk's Excel saves it."""
        self.menu(path)
        self.at("#file").set_input_files(upload("table.csv", text.replace("\n", "\r\n").encode("gbk")))
        self.send(**typed)
        self.look(f"preview{path}")
        self.follow("[name=confirm]")

    def invite(self, name, areas):
        self.menu("/devices")
        self.send(name=name, areas=areas)
        self.look("invitation")
        return self.at("#link").inner_text()

    def make_poster(self, village, contact):
        self.go("/self-checks/links").send(area=village, contact=contact)
        return self.at("#link").inner_text()

    def open_house(self, address):
        self.menu("/houses")
        self.fill("[name=q]", address)
        self.follow(".search button")
        self.follow(self.at("main a[href^='/surveys/']").first)

    def send_back(self, about, text):
        self.tap("#decision details:has(#return) summary")
        self.at("#about").select_option(about)
        self.send("#return button", text=text)

    def standing(self):
        return self.at("#decision").get_attribute("data-standing")


class Fieldworker(Surveyor):
    """At a phone's screens or a laptop's, going only by what they show."""

    def home(self):
        while not self.at("#more-jobs").count():
            self.follow("a.back")

    def settings(self):
        self.home()
        self.follow(".bar-link")

    def introduce(self, name, training):
        self.settings()
        self.fill("#surveyor", name)
        self.fill("#training", training)
        self.follow("form[data-warns] button.primary")

    def paste(self, link):
        self.settings()
        self.follow("main a[href$='/sync']")
        self.fill("#link", link)
        self.follow("#paste button")

    def join(self):
        self.follow("#join")
        self.in_sync()

    def in_sync(self):
        expect(self.at("#sync-state")).to_have_attribute("data-state", "done", timeout=SLOW)

    def sync(self):
        self.home()
        self.follow("#sync-line a")
        self.follow("#now .primary")
        self.in_sync()

    def import_file(self, file):
        self.settings()
        self.at("#survey-file").set_input_files(file)
        self.follow("form[action$='/import'] button")

    def open_house(self, address):
        self.home()
        self.follow(self.at(".houses a").filter(has_text=address).first)

    def tab(self, name):
        self.follow(f".tabs a[href$='/{name}']")


def report_a_crack(page, link, address, look=lambda name: None):
    """A householder's self-check, which ends in "keep out"."""
    villager = Surveyor(page)
    page.goto(link)
    villager.follow(villager.at(".main").first)
    while not villager.at("[name=crack][value=wide]").count():
        look("question")
        villager.at("input[type=radio]").first.check()
        villager.follow(villager.at("button.main").first)
    look("crack")
    villager.at("[name=crack][value=wide]").check()
    villager.follow(villager.at("button.main").first)
    villager.follow("[name=go][value=result]")
    villager.fill("#address", address)
    villager.at("#consent").check()
    villager.follow("#keep button")
    expect(page.get_by_role("status")).to_be_visible()
