"""Turns a report's HTML into an editable Word file, so that both say the same, even for a report signed long ago."""

from collections.abc import Mapping


def render_word(html: str, files: Mapping[str, bytes]) -> bytes:
    """`files` holds the photos, by the names that the HTML uses. Nothing else is read."""
    from webapp.convert.word.convert import convert  # its libraries would slow every start

    return convert(html, files)
