"""Excel 97-2003 workbooks, read by xlrd."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from rules.engine import Text
from webapp.errors import Refused
from webapp.sheets import formats
from webapp.sheets.grid import DAMAGED, UNCALCULATED, Address, Book, Cell, unstruck

_PASSWORD = Text("文件设有密码，请去掉密码后再导入。", "The file has a password. Save it without one.")
_NO_RESULT = Cell(
    " ",
    Text(
        "公式没有结果，按空白读取。若应有结果，请用 Excel 或 WPS 打开，重新计算后保存。",
        "The formula has no result, and is read as blank. If it should have one, recalculate and save the file.",
    ),
)
_FORMULA, _END_OF_SHEET, _WORK_OUT_ON_LOAD = 0x06, 0x0A, 2


def read_xls(data: bytes, book: Book) -> None:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Refused(_PASSWORD)
    try:
        _refuse_loops(CompDoc(data, logfile=io.StringIO()))
        options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
        with xlrd.open_workbook(file_contents=data, **options) as workbook:
            for index in range(workbook.nsheets):
                _read_sheet(workbook, index, book)
                workbook.unload_sheet(index)
    except (Refused, MemoryError):
        raise
    except Exception as error:  # on a bad file, xlrd raises errors of every kind
        raise Refused(_PASSWORD if "encrypted" in str(error) else DAMAGED) from None


def _refuse_loops(container: Any) -> None:
    """xlrd checks the chains of sectors for loops, except a short stream's."""
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            seen, sector = set(), entry.first_SID
            while sector >= 0:
                if sector in seen:
                    raise Refused(DAMAGED)
                seen.add(sector)
                sector = container.SSAT[sector]


def _read_sheet(workbook: Any, index: int, book: Book) -> None:
    source = workbook.sheet_by_index(index)
    sheet = book.start(source.name, hidden=bool(source.visibility))
    formulas = dict(_unworked(workbook, index))
    for row in range(source.nrows):
        for column, kind in enumerate(source.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                book.put_cell(row + 1, column, formulas.get((row, column)) or _cell(workbook, source, row, column))
    sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
    sheet.hidden_columns = {column for column, about in source.colinfo_map.items() if about.hidden or not about.width}
    for top, below, left, beyond in source.merged_cells:
        book.merge(top + 1, below, left, beyond - 1)


def _cell(workbook: Any, source: Any, row: int, column: int) -> Cell:
    cell = source.cell(row, column)
    style = workbook.xf_list[cell.xf_index]
    code = (
        "yyyy-mm-dd" if style.format_key in formats.CHINESE_DATES else workbook.format_map[style.format_key].format_str
    )
    if runs := source.rich_text_runlist_map.get((row, column)):
        units = cell.value.encode("utf-16-le")  # in which the runs are counted
        return unstruck(
            (units[2 * start : 2 * end].decode("utf-16-le", "replace"), bool(workbook.font_list[font].struck_out))
            for (start, font), (end, _) in pairwise([(0, style.font_index), *runs, (len(units), 0)])
        )
    if cell.ctype == xlrd.XL_CELL_TEXT:
        shown = formats.shown_text(cell.value, code or "")
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        shown = Cell(xlrd.error_text_from_code[cell.value])
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        shown = Cell(str(bool(cell.value)).upper())
    else:
        shown = formats.shown_number(cell.value, code or "", formats.EPOCHS[workbook.datemode])
    return unstruck([(shown.text, True)]) if workbook.font_list[style.font_index].struck_out else shown


def _unworked(workbook: Any, index: int) -> Iterator[tuple[Address, Cell]]:
    """The formulas that hold no result. xlrd does not tell them from plain values, so their records are looked up."""
    at, kind = workbook._sh_abs_posn[index], 0
    while kind != _END_OF_SHEET:
        kind, length = struct.unpack_from("<HH", workbook.mem, at)
        if kind == _FORMULA:
            row, column, _, result, flags = struct.unpack_from("<HHH8sH", workbook.mem, at + 4)
            if result == bytes(8) and flags & _WORK_OUT_ON_LOAD:
                yield (row, column), UNCALCULATED
            elif result[0] == 3 and result[6:] == b"\xff\xff":  # empty text, which some programs store for any formula
                yield (row, column), _NO_RESULT
        at += 4 + length
