"""The exchange as one file, for a device with no network."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from sync import Store
from sync.bundles import Delivery, Written, read_bundle, write_bundle
from sync.errors import BadBundle
from sync.sealing import CRYPTOGRAPHY, Cipher
from webapp import dates, progress
from webapp.device_sync import policy
from webapp.error_wording import explain
from webapp.errors import Refused
from webapp.records import ahead


def file_name(store: Store) -> str:
    """Several devices' files often meet on one stick."""
    return f"anju-sync-{dates.now():%Y-%m-%d-%H%M}-{store.device_id[:4]}.zip"


def write(store: Store, out: BinaryIO, *, everything: bool = False, cipher: Cipher = CRYPTOGRAPHY) -> Written:
    device = policy.device(store)
    policy.Verdicts(device).state()
    return write_bundle(device, out, everything=everything, cipher=cipher)


def read(store: Store, source: BinaryIO, *, courier: bool, cipher: Cipher = CRYPTOGRAPHY) -> Delivery:
    from webapp.device_sync import pending  # It loads the rules, which writing can do without.

    with explained(), ahead.batch():
        delivery = read_bundle(
            policy.device(store), source, courier=courier, cipher=cipher, progress=progress.tell_share
        )
    pending.refresh(store)
    return delivery


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except BadBundle as error:
        raise Refused(explain(error), "bundle") from error
