"""Tables saved or pasted as text: finding the delimiter."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice

from rules.engine import Text
from webapp.errors import Refused
from webapp.sheets.decoding import decode
from webapp.sheets.grid import Book

# Text that a spreadsheet would run. The CSV writer puts an apostrophe before it, and the reader takes that off.
FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_DELIMITERS = "\t,;|，；"
_SAMPLE = 2**16
_NOT_TEXT = Text(
    "这不是 XLSX、XLS 或 CSV 表格，或其文字不全是 UTF-8、UTF-16、GBK 或 Big5 中的同一种编码。请另存为 XLSX。",
    "This is not an XLSX, XLS or CSV table, or its text is not wholly in one of UTF-8, UTF-16, GBK and Big5. Save it as XLSX.",
)


def read_plain(source: bytes | str, book: Book) -> None:
    text = source if isinstance(source, str) else decode(source)
    if text is None or text.startswith("%PDF") or text.rstrip("\0")[:_SAMPLE].count("\0") > 4:
        raise Refused(_NOT_TEXT)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if text.lstrip().startswith("<") and re.search(r"<(ss:)?table\b", text, re.IGNORECASE):
        from webapp.sheets.markup import read_markup

        read_markup(text, book)
        return
    if declared := re.match(r'"?sep=([^"\r\n])"?[^\w\r\n]*(\r\n?|\n)', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]  # Excel neither shows nor counts this line
    elif quoted := re.match(rf'"[^"]*"([{_DELIMITERS}])"', text):
        delimiter = quoted[1]
    else:
        delimiter = max(_DELIMITERS, key=partial(_fit, text))
        if not _fit(text, delimiter):
            text, delimiter = text.replace("\u3000", " "), " "
    book.start(kind="spaced" if delimiter == " " else "text")
    row = 0
    try:
        for row, cells in enumerate(_split(text, delimiter, strict=True), 1):
            for column, cell in enumerate(cells):
                book.put(row, column, cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell)
    except csv.Error:
        why = Text("第 {row} 行的引号不成对，或单元格过长。", "Row {row} has an unmatched quote, or too long a cell.")
        raise Refused(why.format(row=row + 1)) from None


def _split(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(text: str, delimiter: str) -> float:
    """How many of the first rows the delimiter cuts to one width; the wider cut breaks a tie."""
    rows = (cells for cells in _split(text[:_SAMPLE], delimiter, strict=False) if cells)
    widths = Counter(len(cells) for cells in islice(rows, 100))
    return max((count + width / 1000 for width, count in widths.items() if width > 1), default=0)
