"""A reviewer's comment or reason that met an expired log-in. It is carried through logging in, and offered again."""

from __future__ import annotations

import re
from typing import NamedTuple

from flask import request

_DECISION = re.compile(r"/surveys/\w+/(return|remove)")


class Unsent(NamedTuple):
    path: str
    box: str  # the name of what was typed
    typed: str
    about: str
    seen: str


def of_request() -> Unsent | None:
    """From the decision's own form, or from the log-in form that carries it on."""
    if request.method != "POST" or not (request.endpoint == "account.log_in" or _DECISION.fullmatch(request.path)):
        return None
    form = request.form
    path, box = form.get("unsent", request.path), "text" if "text" in form else "reason"
    if not _DECISION.fullmatch(path) or not form.get(box, "").strip():
        return None
    return Unsent(path, box, form[box], form.get("about", ""), form.get("seen", ""))
