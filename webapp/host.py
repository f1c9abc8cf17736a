"""What the machine under the app can do. The defaults are a laptop's."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from webapp.survey.photos import Prepared


@dataclass(frozen=True)
class Host:
    prepare_photo: Callable[[bytes], Prepared] | None  # without it, the page's script prepares photos
    render_pdf: Callable[[str, Mapping[str, bytes]], bytes] | None = None  # without it, the browser prints
    render_word: Callable[[str, Mapping[str, bytes]], bytes] | None = None  # without it, the user is sent to a laptop
    unprintable: Callable[[str], str] = lambda html: ""  # the characters that `render_pdf` has no font for
    listens: bool = True  # on a port, to which another site's page could send a form
    connects: bool = True  # to the office by itself; otherwise the page's script carries the messages
    has_folder: bool = True  # otherwise the browser keeps the data, and the page's script moves large files
    relays: bool = True  # other devices' records, from one sync file to the next
    tells_progress: bool = True  # a second request can see how far a file has got
    framed: bool = False  # its pages stand in the phone app's frame
    scans_codes: bool = False  # its camera opens the office's QR code


PHONE = Host(
    prepare_photo=None,
    listens=False,
    connects=False,
    has_folder=False,
    relays=False,
    tells_progress=False,
    framed=True,
    scans_codes=True,
)
