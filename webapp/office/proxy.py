"""WSGI middleware that fits a request to the office's public address, whatever a proxy left out of it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from urllib.parse import unquote_to_bytes, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from webapp.office.config import origin


def at_address(app: WSGIApplication, public_url: str) -> WSGIApplication:
    def fitted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return app(fit(environ, public_url), start_response)

    return fitted


def fit(environ: WSGIEnvironment, public_url: str) -> WSGIEnvironment:
    """The address's path may have been passed on or stripped. A visit by another host name keeps that name."""
    if not public_url:
        return environ
    public = urlsplit(public_url)
    same_name = _without_port(environ.get("HTTP_HOST", "")) == _without_port(public.netloc)
    if same_name or origin(environ.get("HTTP_REFERER", "")) == origin(public_url):
        environ.update({"wsgi.url_scheme": public.scheme, "HTTP_HOST": public.netloc})
    if prefix := unquote_to_bytes(public.path).decode("latin-1"):
        environ["SCRIPT_NAME"] = prefix
        if f"{environ['PATH_INFO']}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = environ["PATH_INFO"].removeprefix(prefix)
    return environ


def _without_port(host: str) -> str:
    return re.sub(r":\d+$", "", host).lower()
