"""XLSX workbooks, streamed by openpyxl.

Its read-only worksheets drop hidden rows' marks, merged cells and whether a value is a formula's, and its full ones
hold every cell in memory. So the parser under both is used, and pyproject.toml holds openpyxl to one minor version.
"""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from datetime import date
from typing import IO, Any, Literal
from xml.etree import ElementTree
from xml.parsers import expat

from openpyxl.cell.rich_text import CellRichText
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS

from rules.engine import Text
from webapp.errors import Refused
from webapp.sheets import formats
from webapp.sheets.grid import DAMAGED, MOST_CELLS, MOST_COLUMNS, MOST_EXPANDED, UNCALCULATED, Book, Cell, unstruck

DEEPEST, MOST_ELEMENTS, MOST_HELD = 32, 4 * MOST_CELLS, 400_000
_OTHER_FORMATS = {"content.xml": "ODS", "xl/workbook.bin": "XLSB", "word/document.xml": "DOCX"}
_FORMULA_ZERO = Text(
    "公式的结果是 0，请核对它引用的单元格是否空着。", "The formula gives 0. Check that the cells it uses are not blank."
)


def read_xlsx(data: bytes, book: Book) -> None:
    try:
        with _Archive(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if other := next((_OTHER_FORMATS[name] for name in archive.namelist() if name in _OTHER_FORMATS), None):
                why = Text(
                    "不能读取 {kind} 文件，请把表格另存为 XLSX。", "{kind} cannot be read. Save the table as XLSX."
                )
                raise Refused(why.format(kind=other))
            _read(data, archive, book)
    except (Refused, MemoryError):
        raise
    except Exception:  # openpyxl has no error of its own for a bad file
        raise Refused(DAMAGED) from None


def _read(data: bytes, archive: _Archive, book: Book) -> None:
    reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
    reader.archive = archive
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(archive, reader.wb)
    styles = [_style(reader.wb, each) for each in reader.wb._cell_styles]
    # A program that cannot work formulas out stores 0 and sets this. openpyxl takes it as set where it is missing.
    settings = ElementTree.fromstring(archive.read(reader.parser.workbook_part_name)).iterfind("{*}calcPr")
    unworked = any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
    for about, link in reader.parser.find_sheets():
        book.start(about.name, hidden=about.state != "visible")
        with archive.open(link.target) as stream:
            _SheetParser(stream, reader.shared_strings, styles, reader.wb.epoch.date(), unworked).read(book)


def _style(workbook: Any, style: Any) -> tuple[str, bool]:
    """Its number format, and whether it strikes the text out."""
    number = style.numFmtId
    if number >= BUILTIN_FORMATS_MAX_SIZE:
        code = "".join(workbook._number_formats[number - BUILTIN_FORMATS_MAX_SIZE :][:1])
    else:
        code = "yyyy-mm-dd" if number in formats.CHINESE_DATES else BUILTIN_FORMATS.get(number, "")
    return code, any(font.strike for font in workbook._fonts[style.fontId : style.fontId + 1])


class _SheetParser(WorkSheetParser):  # type: ignore[misc]
    def __init__(
        self, stream: IO[bytes], strings: list[Any], styles: list[tuple[str, bool]], epoch: date, unworked: bool
    ) -> None:
        super().__init__(stream, dict(enumerate(strings)), data_only=True, rich_text=True)
        self.styles, self.first_day, self.unworked = dict(enumerate(styles)), epoch, unworked

    def read(self, book: Book) -> None:
        sheet = book.sheets[-1]
        for row, cells in self.parse():
            if not 0 < row < 2**32:
                raise Refused(DAMAGED)
            for column, cell in filter(None, cells):
                book.put_cell(row, column, cell)
            if _is_hidden(self.row_dimensions.pop(str(row), {}), "ht") and row in sheet.rows:
                sheet.hidden_rows.add(row)
        for about in self.column_dimensions.values():
            if _is_hidden(about, "width"):
                last = min(int(about.get("max", about["min"])), MOST_COLUMNS)
                sheet.hidden_columns.update(range(int(about["min"]) - 1, last))
        for span in self.merged_cells.mergeCell if self.merged_cells else ():
            book.merge(span.min_row, span.max_row, span.min_col - 1, span.max_col - 1)

    def parse_cell(self, element: ElementTree.Element) -> tuple[int, Cell] | None:
        for part in element.iter(f"{{{SHEET_MAIN_NS}}}t"):  # openpyxl drops this escape, which protects a literal one
            part.text = (part.text or "").replace("_x005F_", "_x005f_")
        found = super().parse_cell(element)
        value, column = found["value"], found["column"] - 1
        formula = element.find(FORMULA_TAG) is not None
        if formula and (value in (None, 0, "0") if self.unworked else value is None and found["data_type"] != "str"):
            return None if value is None and found["data_type"] == "str" else (column, UNCALCULATED)
        if value is None:
            return None
        code, struck = self.styles.get(found["style_id"] or 0, ("", False))
        if isinstance(value, CellRichText):
            runs = ((run, struck) if isinstance(run, str) else (run.text, bool(run.font.strike)) for run in value)
            return column, unstruck((_unescaped(text), gone) for text, gone in runs)
        if isinstance(value, bool):
            cell = Cell(str(value).upper())
        elif isinstance(value, int | float):
            cell = formats.shown_number(float(value), code, self.first_day)
            cell = cell._replace(note=_FORMULA_ZERO) if formula and not value else cell
        else:
            cell = formats.shown_text(_unescaped(str(value)), code)
        return column, unstruck([(cell.text, True)]) if struck else cell


def _is_hidden(about: dict[str, str], size: str) -> bool:
    return about.get("hidden") in ("1", "true") or float(about.get(size) or 1) == 0


def _unescaped(text: str) -> str:
    """The escapes are of UTF-16, so a rare character takes two."""
    if "_x" not in text:
        return text
    return str(unescape(text)).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


class _Archive(zipfile.ZipFile):
    """Measures each part before openpyxl builds anything from it, so that no file can exhaust memory."""

    expanded = elements = 0

    def open(self, name: Any, mode: Literal["r", "w"] = "r", *_: Any, **__: Any) -> IO[bytes]:
        part = self.getinfo(name)
        self.expanded += part.file_size  # zipfile gives no more than the stated size
        if self.expanded > MOST_EXPANDED:
            why = Text("文件解压后超过 {most} MiB，请拆分后再导入。", "The file expands to over {most} MiB. Split it.")
            raise Refused(why.format(most=MOST_EXPANDED // 2**20))
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Refused(DAMAGED)
        with super().open(part) as stream:
            self._measure(stream)
        return super().open(part)

    def _measure(self, stream: IO[bytes]) -> None:
        """openpyxl lets go of a row or a shared string when it ends, and holds all else."""
        held, opened = 0, list[int]()

        def start(_: str, attributes: list[str]) -> None:
            nonlocal held
            opened.append(held)
            held += 1 + len(attributes) // 8
            self.elements += 1
            if len(opened) > DEEPEST:
                raise Refused(DAMAGED)
            if held > MOST_HELD or self.elements > MOST_ELEMENTS:
                raise Refused(
                    Text("单元格或格式太多，请拆分后再导入。", "The file has too many cells or styles. Split it.")
                )

        def end(name: str) -> None:
            nonlocal held
            before = opened.pop()
            if len(opened) < 3 and re.fullmatch(r"(\w+:)?(row|si)", name):
                held = before

        def doctype(*_: object) -> None:
            raise Refused(DAMAGED)  # no workbook has one, and its entities could expand without end

        parser = expat.ParserCreate()
        parser.ordered_attributes = True
        parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = start, end, doctype
        while piece := stream.read(2**20):
            parser.Parse(piece)
            if stream.tell() - parser.CurrentByteIndex > 2**20:  # one tag, longer than any that Excel writes
                raise Refused(DAMAGED)
