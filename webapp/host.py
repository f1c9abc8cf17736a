"""What the app needs from the device that it runs on."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from webapp.survey.photos import Prepared


@dataclass(frozen=True)
class Host:
    prepare_photo: Callable[[bytes], Prepared] | None  # without it, the page's script prepares photos
    render_pdf: Callable[[str, Mapping[str, bytes]], bytes] | None = None  # without it, the browser prints
    in_browser: bool = False  # behind a service worker, which lets no other site's request through
    render_word: Callable[[str, Mapping[str, bytes]], bytes] | None = None  # without it, the user is sent to a laptop
    unprintable: Callable[[str], str] = lambda html: ""  # the characters that `render_pdf` has no font for
