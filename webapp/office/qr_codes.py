"""Draws QR codes, for joining codes and posters."""

from __future__ import annotations

import segno
from markupsafe import Markup


def svg(address: str) -> Markup:
    return Markup(segno.make_qr(address, error="m").svg_inline(omitsize=True, light="#fff"))
