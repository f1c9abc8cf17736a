"""Gives a view the current app's sync exchange, configuration and task queue."""

from __future__ import annotations

from flask import current_app, request

from sync.office import Office
from webapp.office.config import Config
from webapp.office.tasks.queue import Queue


def exchange() -> Office:
    found: Office = current_app.extensions["anju.exchange"]
    return found


def config() -> Config:
    found: Config = current_app.extensions["anju.config"]
    return found


def queue() -> Queue:
    found: Queue = current_app.extensions["anju.queue"]
    return found


def public_url() -> str:
    """The office's address as others reach it, with no slash at its end."""
    return config().public_url or request.url_root.rstrip("/")
