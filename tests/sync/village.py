"""A small application on top of the exchange: houses in villages, with surveys and photos."""

import io
from unittest.mock import patch

from sync.bundles import read_bundle, receive_bundle, write_bundle, write_replies
from sync.device import Device
from sync.exchange import synchronise
from sync.policy import Access, Policy


class Villages(Policy):
    def __init__(self, *, large=False):
        self.large, self.touched = large, []

    def blobs(self, subject, values):
        return [(value, key.startswith("thumb")) for key, value in values if key.startswith(("photo", "thumb"))]

    def root(self, subject, values):
        return next((f"house:{house}" for house in values("house")), None)

    def scope(self, subject, values):
        return "".join(f"{village}/" for village in values("village")[:1])

    def stays(self, subject, values):
        return bool(values("example"))

    def wants(self, subject):
        return self.large

    def access(self, device):
        areas = device.grants.get("areas", [""])
        return Access(areas, areas, device.grants.get("personal", True))

    def may_write(self, device, subject, keys):
        return "approved" not in keys

    def arrived(self, store, subjects):
        self.touched += subjects


def enrol(office, store, **grants):
    device = Device(store, Villages(large=grants.pop("large", False)))
    device.join(office.handle(device.join_request(office.devices.invite("a phone", grants))))
    return device


def put(side, subject, **values):
    return side.store.record(subject, values, author="surveyor", action="answer")


def house(side, name, village="east", **answers):
    put(side, f"house:{name}", village=village)
    put(side, f"survey:{name}", house=name, **answers)


def sync(office, *devices):
    return [synchronise(device, office.handle) for device in devices][-1]


def contents(side):
    store = side.store
    logs = {subject: {change.id for change in store.history(subject)} for subject in store.subjects()}
    return logs, {entry.subject: dict(entry.details) for entry in store.private.entries()}


def bundle(device, **options):
    out = io.BytesIO()
    write_bundle(device, out, **options)
    return out.getvalue()


def open_bundle(device):
    """Signed but not sealed, as the first release wrote it."""
    with patch("sync.bundles._seal_of", return_value=lambda _: None):
        return bundle(device)


def read(device, data, **options):
    return read_bundle(device, io.BytesIO(data), **options)


def deliver(office, data):
    """Returns the bundle that goes back."""
    out = io.BytesIO()
    write_replies(office, receive_bundle(office, io.BytesIO(data)).answer, out)
    return out.getvalue()
