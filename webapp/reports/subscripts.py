"""Symbols as they are printed."""

from __future__ import annotations

import re

from markupsafe import Markup, escape

_LOWERED = re.compile(r"(?<![A-Za-z]{2})_([A-Za-z0-9]+(?:,m)?)|(?<=Σ)\[(.+?)\]")


def subscripts(formula: object) -> Markup:
    """Lowers the tail of `f_v,m`, and what a sum runs over."""
    return Markup(_LOWERED.sub(r"<sub>\1\2</sub>", str(escape(formula))))
