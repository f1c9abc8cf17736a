"""An office with made-up people and places, and devices that have joined it."""

import io
import json
import time
from datetime import timedelta
from itertools import count
from types import SimpleNamespace

import pytest
from huey.utils import utcnow

from rules.examples import every_example
from sync.bundles import write_bundle
from sync.device import Device
from sync.exchange import synchronise
from tests.webapp.screens import COMPILED, Tab
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey
from webapp.device_sync.policy import Houses
from webapp.office.accounts import users
from webapp.office.app import create_office
from webapp.office.devices import enrolment
from webapp.office.places import EVERYWHERE
from webapp.office.tasks import progress
from webapp.records.areas import Area
from webapp.survey import photos

on_both = pytest.mark.parametrize("back_end", ["sqlite", "postgresql"])
EAST, WEST = Area("示例县", "东山镇", "东村"), Area("示例县", "西河乡", "西村")
PASSWORD = "a made-up password"


class Screen(Tab):
    """A user's tab, whose forms are sent as a browser would send them."""

    def __init__(self, client):
        self.client = client

    def submit(self, selector, action=None, **typed):
        form, sent = self.one(selector), {}
        for each in form.iter("input"):
            if each.get("type") == "checkbox":
                sent.setdefault(each.get("name"), []).extend([each.get("value")] if "checked" in each.attrib else [])
        for each in form.iter("select"):
            options = list(each.iter("option"))
            chosen = next((option for option in options if "selected" in option.attrib), options[0])
            sent[each.get("name")] = chosen.get("value", chosen.text)
        return super().submit(selector, action, **sent | typed)


class Site:
    def __init__(self, store, new_store, **options):
        self.store, self._new_store, self._numbers = store, new_store, count(1)
        self.app = create_office(store, **options)
        self.app.jinja_env.bytecode_cache = COMPILED
        self.app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
        self.exchange = self.app.extensions["anju.exchange"]
        self.queue = self.app.extensions["anju.queue"]

    def work(self):
        """Do at once what a consumer does within the next minutes."""
        huey, later = self.queue.huey, utcnow() + timedelta(hours=1)
        for task in huey.read_periodic(later):
            huey.enqueue(task)
        while huey.pending_count() or huey.enqueue_scheduled(later):
            huey.execute(huey.dequeue(), later)

    def stranger(self):
        client = self.app.test_client()
        client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "en"
        client.visit = Screen(client).open
        return client

    def client(self, role, areas=EVERYWHERE, personal=True):
        """A new user's browser, logged in. `client.user` is the user."""
        login = f"{role}{next(self._numbers)}"
        client = self.stranger()
        client.user = users.User(login, login.title(), role, tuple(areas), personal, training="Made-up course")
        users.add(self.store, client.user, users.hash_password(PASSWORD))
        with client.session_transaction() as session:
            session["key"] = users.issue_key(self.store, login, "session")
        return client

    def confirm_all(self):
        """After a restore."""
        self._numbers = count(100)  # The backup's users have the low ones.
        self.client("administrator").visit("/waiting").submit("#waiting")
        return self

    def bearer(self, client):
        """Headers with an API token of that client's user."""
        return {"Authorization": f"Bearer {users.issue_key(self.store, client.user.login, 'api')}"}

    def post(self, letter):
        response = self.app.test_client().post("/sync", data=letter)
        assert response.status_code == 200
        return response.data

    def join(self, areas=EVERYWHERE, personal=True, name="Phone"):
        return self.join_by(self.exchange.devices.invite(name, enrolment.grants(areas, personal)))

    def join_by(self, code):
        device = self.new_device()
        device.join(self.post(device.join_request(code)))
        return device

    def new_device(self):
        return Device(self._new_store(), Houses())

    def sync(self, *devices):
        return [synchronise(device, self.post) for device in devices][-1]


def url_of(store):
    return "" if store.database.dialect == "sqlite" else store.database._url.render_as_string(hide_password=False)


def finished(store, user):
    """The user's tasks, once a consumer has finished them."""
    deadline = time.monotonic() + 100
    while any(task.state == "running" for task in progress.of_user(store, user)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return progress.of_user(store, user)


def add_survey(store, example="brick-repair", area=EAST, address="1号", author="Surveyor", **house):
    """One of the made-up examples, as a new house in that area."""
    [found] = [each for each in every_example() if each.id == example]
    content = {**found.survey(), "house": {**area._asdict(), "address": address, **house}}
    return import_survey(store, read_survey(json.dumps(content).encode()), author=author)[0]


def add_photo(store, survey, content=b"a wall"):
    picture = SimpleNamespace(jpeg=content, thumbnail=b"small " + content[:40], width=4, height=3, taken="")
    return photos.attach(store, survey.id, picture, about="", author="Surveyor").photos[-1]


def bundle(device, **options):
    out = io.BytesIO()
    write_bundle(device, out, **options)
    return out.getvalue()


def hand_in(client, data):
    return client.visit("/bundles").submit("form[enctype]", file=(io.BytesIO(data), "week.zip"))
