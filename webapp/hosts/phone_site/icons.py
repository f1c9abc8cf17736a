"""The home-screen icons, drawn from static/icon.svg, and the manifest that lists them."""

import json

import resvg_py

from webapp.paths import STATIC

BRAND, PAPER = "#14403a", "#f3f3ee"


def home_screen_files() -> dict[str, bytes]:
    return {
        "icon-192.png": _icon(192),
        "icon-512.png": _icon(512),
        # The phone cuts these two to its own shape. Android keeps only a central circle, of 80% of the width.
        "icon-maskable-512.png": _icon(512, margin=11),
        "apple-touch-icon.png": _icon(180, margin=4),
        "manifest.webmanifest": json.dumps(_manifest(), ensure_ascii=False, indent=1).encode(),
    }


def _manifest() -> dict[str, object]:
    icons = [("icon-192.png", 192, "any"), ("icon-512.png", 512, "any"), ("icon-maskable-512.png", 512, "maskable")]
    return {
        "name": "安居 Anju",
        "short_name": "安居",
        "lang": "zh",
        "id": "./",
        "start_url": "./",
        "scope": "./",
        "display": "standalone",
        "theme_color": BRAND,
        "background_color": PAPER,
        "icons": [
            {"src": name, "sizes": f"{side}x{side}", "type": "image/png", "purpose": purpose}
            for name, side, purpose in icons
        ],
    }


def _icon(side: int, margin: int = 0) -> bytes:
    """A margin, in the drawing's own grid of 64, is filled to the corners."""
    box = f"{-margin} {-margin} {64 + 2 * margin} {64 + 2 * margin}"
    svg = (STATIC / "icon.svg").read_text("utf-8").replace('viewBox="0 0 64 64"', f'viewBox="{box}"')
    return resvg_py.svg_to_bytes(svg, width=side, background=BRAND if margin else None, skip_system_fonts=True)
