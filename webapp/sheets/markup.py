"""The “.xls” that many information systems export: an HTML table, or Excel 2003's XML."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, iterparse

from webapp.errors import Refused
from webapp.sheets import formats
from webapp.sheets.grid import DAMAGED, MOST_COLUMNS, UNCALCULATED, Book, Cell, at_most, unstruck

MOST_HTML_TAGS, MOST_XML_TAGS, DEEPEST = 500_000, 2_000_000, 64
_NAMED_FORMATS = {"Percent": "0.00%", "Fixed": "0.00", "Standard": "0.00"}
_LONG_REFERENCE = re.compile(r"&#[0-9]{20,};?")  # Python makes no number of thousands of digits


def read_markup(text: str, book: Book) -> None:
    try:
        if re.search(r"<(\w+:)?Workbook\b", text[:4096]) and not re.search("<html", text[:4096], re.IGNORECASE):
            _read_xml(text, book)
        else:
            _read_html(text, book)
    except Refused:
        raise
    except (ParseError, ValueError, OverflowError, RecursionError, AssertionError):
        raise Refused(DAMAGED) from None


class _Table:
    """Places cells as both kinds of markup do: each in the next column that no cell from above has taken."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.row = self.column = 0
        self.taken_until: dict[int, int] = {}
        self.merges: list[tuple[int, int, int, int]] = []

    def start_row(self, number: int, hidden: bool) -> None:
        self.row, self.column = number or self.row + 1, 0
        if hidden:
            self.book.sheets[-1].hidden_rows.add(self.row)

    def add(self, cell: Cell, across: int, down: int) -> None:
        while self.taken_until.get(self.column, -1) >= self.row:
            self.column += 1
            at_most(self.column + 1, MOST_COLUMNS, "列", "columns")
        self.book.put_cell(self.row, self.column, cell)
        if across or down:
            self.merges.append((self.row, self.row + down, self.column, self.column + across))
            columns = range(self.column, min(self.column + across + 1, MOST_COLUMNS))
            self.taken_until |= dict.fromkeys(columns, self.row + down)
        self.column += across + 1

    def finish(self) -> None:
        for top, bottom, left, right in self.merges:
            self.book.merge(top, min(bottom, self.row), left, right)


def _count(element: Element, name: str) -> int:
    found = re.match(r"\s*([0-9]{1,7})", _attribute(element, name))
    return int(found[1]) if found else 0


def _attribute(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def _read_html(text: str, book: Book) -> None:
    from tinyhtml5.parser import HTMLParser  # type: ignore[import-untyped, unused-ignore]

    at_most(text.count("<"), MOST_HTML_TAGS, "个 HTML 标签", "HTML tags")
    parser = HTMLParser(namespace_html_elements=False)

    class Source(io.StringIO):
        def read(self, size: int | None = -1) -> str:
            """The parser's time grows with the square of the depth, and of a tag's attributes."""
            token = getattr(getattr(parser, "tokenizer", None), "current_token", None) or {}
            attributes = token["data"] if isinstance(token.get("data"), list) else ()
            if max(len(parser.tree.open_elements), len(attributes)) > 4 * DEEPEST:
                raise Refused(DAMAGED)
            parser.errors.clear()
            return super().read(size)

    page = parser.parse(Source(_LONG_REFERENCE.sub("\ufffd", text)))
    rules = "".join(each.text or "" for each in page.iter("style"))
    classes = dict(re.findall(r"\.([\w-]{1,40})\s{0,40}\{([^{}]{0,2000})}", rules))
    for element in page.iter():
        if names := element.get("class"):
            element.set(
                "style", ";".join([*(classes.get(name, "") for name in names.split()), element.get("style", "")])
            )
    for element in page.iter("table"):
        sheet = book.start(f"{len(book.sheets) + 1}" if book.sheets else "", hidden=_is_hidden(element), kind="text")
        table = _Table(book)
        for column in element.iterfind("colgroup/col"):
            width = max(_count(column, "span"), 1)
            if _is_hidden(column):
                sheet.hidden_columns.update(range(table.column, min(table.column + width, MOST_COLUMNS)))
            table.column += width
        if (caption := element.find("caption")) is not None:
            table.start_row(0, False)
            table.add(_html_cell(caption, False), 0, 0)
        for part in element:
            for row in part.iterfind("tr"):
                table.start_row(0, _is_hidden(row) or _is_hidden(part))
                for cell in (each for each in row if each.tag in ("td", "th")):
                    across, down = (max(_count(cell, name) - 1, 0) for name in ("colspan", "rowspan"))
                    table.add(_html_cell(cell, _is_struck(row)), across, down)
        table.finish()


def _is_hidden(element: Element) -> bool:
    return "hidden" in element.attrib or bool(re.search(r"display\s*:\s*none", element.get("style", ""), re.IGNORECASE))


def _is_struck(element: Element) -> bool:
    name = str(element.tag).rpartition("}")[2].lower()
    return name in ("s", "strike", "del") or bool(re.search(r"line-through(?!\s*:\s*none)", element.get("style", "")))


def _html_cell(element: Element, struck: bool) -> Cell:
    cell = unstruck(_runs(element, struck, html=True))
    return cell._replace(text=cell.text.strip())


def _runs(element: Element, struck: bool, *, html: bool) -> Iterator[tuple[str, bool]]:
    """The text that shows within an element. A table within a table is read as a sheet of its own."""
    if not isinstance(element.tag, str) or element.tag in ("script", "style", "table", "rt") or _is_hidden(element):
        return
    struck |= _is_struck(element)

    def run(text: str | None) -> tuple[str, bool]:
        return re.sub(r"[ \t\r\n]+", " ", text or "") if html else text or "", struck

    yield "\n" * (element.tag in ("br", "p", "div")), False
    yield run(element.text)
    for child in element:
        yield from _runs(child, struck, html=html)
        yield run(child.tail)


def _read_xml(text: str, book: Book) -> None:
    at_most(text.count("<"), MOST_XML_TAGS, "个 XML 标签", "XML tags")
    if "<!DOCTYPE" in text:  # no workbook has one, and its entities could expand without end
        raise Refused(DAMAGED)
    if "xmlns:ss=" not in text:  # some systems use the prefix without declaring it
        text = text.replace("<Workbook", '<Workbook xmlns:ss="ss"', 1)
    styles: dict[str, tuple[str, bool]] = {}
    table, depth = None, 0
    for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
        depth += 1 if event == "start" else -1
        if depth > DEEPEST:
            raise Refused(DAMAGED)
        match event, element.tag.rpartition("}")[2]:
            case "end", "Style":
                code, struck = styles.get(_attribute(element, "Parent"), ("", False))
                for part in element:
                    code = _attribute(part, "Format") or code
                    struck |= _attribute(part, "StrikeThrough") == "1"
                styles[_attribute(element, "ID")] = (
                    _NAMED_FORMATS.get(code, code.replace("General Number", "")),
                    struck,
                )
            case "start", "Worksheet":
                book.start(_attribute(element, "Name"))
                table = _Table(book)
            case "end", "Column" if table:
                first = (_count(element, "Index") or table.column + 1) - 1
                table.column = first + _count(element, "Span") + 1
                if _count(element, "Hidden"):
                    book.sheets[-1].hidden_columns.update(range(first, min(table.column, MOST_COLUMNS)))
            case "end", "Row" if table:
                table.start_row(_count(element, "Index"), bool(_count(element, "Hidden")))
                for cell in element:
                    table.column = max(_count(cell, "Index") - 1, table.column)
                    style = styles.get(_attribute(cell, "StyleID") or _attribute(element, "StyleID"), ("", False))
                    table.add(_xml_cell(cell, *style), _count(cell, "MergeAcross"), _count(cell, "MergeDown"))
                table.row += _count(element, "Span")
                element.clear()
            case "end", "Visible" if table:
                book.sheets[-1].hidden = "Hidden" in (element.text or "")
            case "end", "Worksheet" if table:
                table.finish()


def _xml_cell(element: Element, code: str, struck: bool) -> Cell:
    data = element.find("{*}Data")
    if data is None:
        return UNCALCULATED if _attribute(element, "Formula") else Cell("")
    cell = unstruck(_runs(data, False, html=False))
    if cell.note or not cell.text.strip():
        return cell
    if _attribute(data, "Type") == "Number":
        cell = formats.shown_number(float(cell.text), code)
    elif _attribute(data, "Type") == "DateTime":
        cell = Cell(cell.text[:10])
    else:
        cell = formats.shown_text(cell.text, code)
    return unstruck([(cell.text, True)]) if struck else cell
