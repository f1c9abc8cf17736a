"""A laptop's calls to its office, made in the background."""

from __future__ import annotations

import http.client
import logging
import ssl
import threading
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import truststore

from sync.letters import MAX_LETTER_BYTES
from webapp.device_sync import refusals
from webapp.device_sync.syncer import Syncer

SILENCE_SECONDS = 60


class NoReply(Exception):
    """Its argument is a reason that `refusals` knows."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Records go to the address that the surveyor agreed to, and to no other."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def post(url: str, data: bytes) -> bytes:
    request = urllib.request.Request(url, data, {"Content-Type": "application/octet-stream", "User-Agent": "Anju"})
    # The system checks the certificate, as it does for a browser: Windows fetches a root only when it is first needed.
    https = urllib.request.HTTPSHandler(context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
    try:
        with urllib.request.build_opener(_NoRedirects, https).open(request, timeout=SILENCE_SECONDS) as response:
            reply: bytes = response.read(MAX_LETTER_BYTES + 1)
            if response.length and len(reply) <= MAX_LETTER_BYTES:  # cut short
                raise NoReply("unreachable")
            return reply
    except urllib.error.HTTPError as error:
        error.close()
        raise NoReply(refusals.reason_of_status(error.code)) from error
    except (OSError, ValueError, http.client.HTTPException) as error:
        untrusted = isinstance(getattr(error, "reason", None), ssl.SSLCertVerificationError)
        raise NoReply("untrusted" if untrusted else "unreachable") from error


def call(syncer: Syncer, send: Callable[[str, bytes], bytes] = post, stopped: Callable[[], bool] = bool) -> None:
    """One whole exchange, if one is due."""
    while not stopped() and (request := syncer.next_request()):
        if request.data:
            try:
                syncer.take_reply(send(*request))
            except NoReply as error:
                syncer.fail(str(error))
                return


@contextmanager
def calling(syncer: Syncer) -> Iterator[None]:
    """Sync whenever it is due. Leaving does not wait for the network: an exchange may be dropped at any point."""
    stop = threading.Event()

    def run() -> None:
        while not stop.is_set():
            syncer.asked.clear()
            try:
                call(syncer, stopped=stop.is_set)
                wait = syncer.wait()
            except Exception:
                if stop.is_set():  # the store has been closed
                    return
                logging.getLogger(__name__).exception("Sync failed")
                syncer.fail("failed")
                wait = SILENCE_SECONDS
            syncer.asked.wait(wait)

    thread = threading.Thread(target=run, name="sync", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        syncer.asked.set()
        thread.join(1)
