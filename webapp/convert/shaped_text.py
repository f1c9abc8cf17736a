"""Makes WeasyPrint shape each piece of text once, though a village's reports say most things hundreds of times.

Left alone it has Pango shape a piece to measure it, again to draw it, and anew wherever it recurs. It has no option
for this, so `keep` wraps three of its functions. That is why its version is pinned; a test holds that the PDF is the
same to the byte. Only `typesetting` imports this module, in the child process.
"""

from functools import lru_cache
from typing import Any

from weasyprint.layout import inline, preferred
from weasyprint.text.line_break import Layout, split_first_line, strut

_MOST_PIECES = 6000  # A report has about 1,500.
# All that weasyprint.text reads of a style.
TEXT_PROPERTIES = [
    "direction",
    "font_family",
    "font_feature_settings",
    "font_kerning",
    "font_language_override",
    "font_size",
    "font_stretch",
    "font_style",
    "font_variant_alternates",
    "font_variant_caps",
    "font_variant_east_asian",
    "font_variant_ligatures",
    "font_variant_numeric",
    "font_variant_position",
    "font_variation_settings",
    "font_weight",
    "hyphenate_character",
    "hyphenate_limit_chars",
    "hyphenate_limit_zone",
    "hyphens",
    "lang",
    "letter_spacing",
    "line_height",
    "overflow_wrap",
    "tab_size",
    "text_decoration_line",
    "white_space",
    "word_break",
    "word_spacing",
]


class _Lettering(dict[str, Any]):
    """The part of a style that shapes text. There is one for each kind, which outlives its document."""

    __hash__ = object.__hash__  # type: ignore[assignment]
    font_config: Any


_letterings: dict[tuple[Any, str], _Lettering] = {}


def _lettering(style: Any) -> _Lettering:
    found: _Lettering | None = vars(style).get("lettering")
    if found is None:
        own = _Lettering({name: style[name] for name in TEXT_PROPERTIES})
        own.font_config = style.font_config
        style.lettering = found = _letterings.setdefault((style.font_config, repr(own)), own)
    return found


_split = lru_cache(_MOST_PIECES)(split_first_line)
_strut = lru_cache(_MOST_PIECES)(strut)


def _split_first_line(text: str, style: Any, context: Any, *room: Any, **options: Any) -> Any:
    """The context serves only automatic hyphens, which no printout has."""
    if style["hyphens"] == "auto":
        return split_first_line(text, style, context, *room, **options)
    return _split(text, _lettering(style), None, *room, **options)


@lru_cache(_MOST_PIECES)
def _shaped(text: str, lettering: _Lettering, justification_spacing: float) -> Any:
    shaped = Layout(lettering, justification_spacing)
    shaped.set_text(text, justify=True)
    return shaped


def _reactivate(layout: Any, style: Any) -> None:
    """Drawing leaves the shared layout as it is, unless it ends in an ellipsis, which no printout has."""
    shaped = _shaped(layout.text, _lettering(style), layout.justification_spacing)
    vars(layout).update(vars(shaped), max_width=layout.max_width, first_line_direction=layout.first_line_direction)


def keep() -> None:
    inline.split_first_line = preferred.split_first_line = _split_first_line
    inline.strut = lambda style: _strut(_lettering(style))
    Layout.reactivate = _reactivate
