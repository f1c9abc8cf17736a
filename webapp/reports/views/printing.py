"""Serving a page that is meant for paper: under a print bar, or as a PDF where the host can make one."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from urllib.parse import quote, urlencode

from flask import Response, current_app, render_template, request, send_file
from flask.typing import ResponseReturnValue

from sync.examining import is_awaited
from webapp import progress
from webapp.errors import PdfUnavailable
from webapp.i18n import LANGUAGES
from webapp.lettering import no_font_for
from webapp.records.model import Survey
from webapp.survey import photos
from webapp.web.common import device, language, see, store

# Such a page carries its own style sheet, so that a frozen report keeps its look and a phone can print a copy.
_POLICY = "default-src 'none'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
Files = Callable[[], Mapping[str, bytes]]


def wanted_language() -> str:
    """A printout's language can differ from the screens'."""
    wanted = request.args.get("lang", "")
    return wanted if wanted in LANGUAGES else language()


def serve(
    html: str, *, back: str, name: str, files: Files = dict, survey: Survey | None = None, as_picture: bool = False
) -> ResponseReturnValue:
    """The page, or `name`.pdf when the address has `?pdf=1`. `files` gives its pictures, by the names that it uses.

    A report names its `survey`, so that the screen says above it how the house stands today.
    A page that is laid out for a phone can be saved `as_picture`.
    """
    if request.args.get("pdf"):
        with watched():
            return as_pdf(html, back=back, name=name, files=files, printable=_here(pdf=""))
    blob = request.args.get("signed")
    signed = survey and next((each for each in survey.reports if each.blob == blob), survey.current_report)
    shown = {"back": back, "here": _here, "survey": survey, "picture": as_picture and name}
    lacking = device().host.unprintable(html)
    bar = render_template("print/_bar.html", signed=signed, no_font=lacking and no_font_for(lacking), **shown)
    page = re.sub("<body[^>]*>", lambda body: body[0] + bar, html, count=1)
    return Response(page, headers={"Content-Security-Policy": _POLICY})


def as_pdf(html: str, *, back: str, name: str, files: Files, printable: str) -> ResponseReturnValue:
    """Where no PDF can be made, the way leads to `printable`, which the browser prints."""
    render = device().host.render_pdf
    if render is None:
        return see(printable)
    try:
        made = render(html, files())
    except PdfUnavailable as error:
        return render_template("result/no_pdf.html", back=back, error=error, printable=printable), 503
    return send_file(io.BytesIO(made), "application/pdf", as_attachment=True, download_name=f"{name}.pdf")


def photo(blob: str, cache: str = "no-store") -> Response:
    """A stored photo. While it is on its way, a picture that says so comes with the 404, and browsers show that."""
    if is_awaited(store(), blob):
        return Response(photos.stand_in(store(), blob), 404, mimetype="image/svg+xml")
    return Response(store().blobs.get(blob), mimetype="image/jpeg", headers={"Cache-Control": cache})


@contextmanager
def watched() -> Iterator[None]:
    """While a file is made, `how_far` tells of it."""
    steps, mine = _steps(), object()
    try:
        with progress.watched(partial(steps.__setitem__, mine)):
            yield
    finally:
        steps.pop(mine, None)


def how_far() -> progress.Step | None:
    """Of the latest file that is being made. A device has one user."""
    return next(reversed(list(_steps().values())), None)


def _steps() -> dict[object, progress.Step]:
    steps: dict[object, progress.Step] = current_app.extensions.setdefault("anju.watched", {})
    return steps


def _here(**changes: str) -> str:
    """This address, with some of its query replaced, or left out if blank."""
    kept = [(key, value) for key, value in request.args.items(multi=True) if key not in changes]
    query = urlencode([*kept, *((key, value) for key, value in changes.items() if value)])
    return quote(request.script_root + request.path) + (f"?{query}" if query else "")
