"""Sums of money. They are held as whole fen, and typed and shown as yuan."""

from __future__ import annotations

import re
from fractions import Fraction

from rules.engine import Text
from webapp.errors import Refused

MOST_FEN = 10**12
_SUM = re.compile(
    r"(?:¥|rmb)?([0-9]{1,12}(?:\.[0-9]{1,10})?|[0-9]{1,3}(?:,[0-9]{3}){1,3}(?:\.[0-9]+)?)(万|亿)?(?:元|块|yuan)?整?"
)
_NARROW = str.maketrans("０１２３４５６７８９，．。￥", "0123456789,..¥")
_TIMES = {None: 1, "万": 10**4, "亿": 10**8}


def read(typed: str, field: str) -> int:
    """`12000`, `12,000.00`, `¥12000` and `1.2万元` are all 1,200,000 fen."""
    text = typed[:60].translate(_NARROW).strip().lower()
    found = _SUM.fullmatch(re.sub(r"(?<![0-9])\s+|\s+(?![0-9])", "", text))
    fen = Fraction(found[1].replace(",", "")) * _TIMES[found[2]] * 100 if found else None
    if fen is None or fen.denominator != 1 or fen > MOST_FEN:
        why = Text(
            "请填写金额，如 12000 或 1.2万，最小到分，最多 100 亿元。",
            "Give a sum in yuan, such as 12000 or 12,000.50: whole fen, and at most 10 billion.",
        )
        raise Refused(why, field)
    return int(fen)


def shown(fen: int) -> str:
    whole, rest = divmod(abs(fen), 100)
    return f"{'-' * (fen < 0)}{whole:,}" + (f".{rest:02}" if rest else "")


def cell(fen: int | None) -> int | float | None:
    """In yuan, for a spreadsheet."""
    return fen and (fen / 100 if fen % 100 else fen // 100)
