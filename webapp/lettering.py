"""Which characters names may hold, in any script.

`str.isprintable` and `str.isalnum` will not do. They refuse rare Chinese characters, which are private ones or newer
than this Python, and the vowel signs and joiners with which Tibetan, Mongolian and Uyghur are spelt.
"""

from unicodedata import category

from rules.engine import Text

JOINERS = "\u180e\u200c\u200d"
_NO_FONT = Text(
    "本机没有这些字符的字体，PDF 里会印成方框：{characters}。记录本身完好。装上含这些字符的字体并重启安居即可打印。",
    "This computer has no font for these characters, so a PDF shows boxes for them: {characters}. The record itself "
    "is whole. To print them, install a font that has them and restart Anju.",
)


def legible(text: str, instead: str = "") -> str:
    """One line, without control characters or those that hide or reorder text."""
    unseen = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(instead if category(each) in unseen and each not in JOINERS else each for each in text)


def is_lettering(character: str) -> bool:
    """A letter, digit or vowel sign, or the dot between Tibetan syllables or the parts of a name."""
    kind = category(character)
    return kind[0] in "LMN" or kind in ("Co", "Cn") or character in "\u0f0b·"


def no_font_for(characters: str) -> Text:
    return _NO_FONT.format(characters=", ".join(f"{each} U+{ord(each):04X}" for each in characters))
