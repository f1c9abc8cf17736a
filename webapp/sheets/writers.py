"""Exports of any length in bounded memory. A `str` is always text and a number always a number."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from rules.engine import Text
from webapp.errors import Refused
from webapp.records import geo
from webapp.records.model import Position
from webapp.sheets.grid import LONGEST_CELL
from webapp.sheets.plain import FORMULA

Cell = str | int | float | None
SHEET_ROWS = 1_048_576
PIECE = 2**16


def csv_chunks(header: Sequence[str], rows: Iterable[Sequence[Cell]], *, bom: bool = True) -> Iterator[bytes]:
    """Excel needs the byte-order mark to see UTF-8; a file for another program may do without."""
    buffer = io.StringIO()
    buffer.write("\ufeff" if bom else "")
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC)
    for row in chain([header], rows):
        cells = map(_plain, row)
        writer.writerow(f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else cell for cell in cells)
        if buffer.tell() >= PIECE:
            yield buffer.getvalue().encode(errors="replace")
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode(errors="replace")


def xlsx_chunks(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], *, title: str = "Anju", sheet_rows: int = SHEET_ROWS
) -> Iterator[bytes]:
    """A full sheet continues on the next. The workbook is built on disk, so the first chunk follows the last row."""
    from xlsxwriter import Workbook  # type: ignore[import-untyped, unused-ignore]

    from sync.files import scratch_folder

    name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title)[:26].strip() or "Anju"
    with scratch_folder() as folder:
        path = Path(folder, "export.xlsx")
        with Workbook(path, {"constant_memory": True, "tmpdir": str(folder), "use_zip64": True}) as book:
            text = book.add_format({"num_format": "@"})  # stays text when a clerk edits it
            bold = book.add_format({"num_format": "@", "bold": True, "bottom": 1})

            def next_sheet() -> Any:
                count = len(book.worksheets())
                sheet = book.add_worksheet(f"{name} {count + 1}" if count else name)
                sheet.freeze_panes(1, 0)
                sheet.set_column(0, max(len(header) - 1, 0), 20)
                for column, heading in enumerate(header):
                    _write_text(sheet, 0, column, heading, bold)
                return sheet

            sheet, at = next_sheet(), 1
            for row in rows:
                if at == sheet_rows:
                    sheet, at = next_sheet(), 1
                for column, cell in enumerate(map(_plain, row)):
                    if isinstance(cell, str):
                        _write_text(sheet, at, column, cell, text)
                    elif cell is not None:
                        sheet.write_number(at, column, cell)
                at += 1
        with path.open("rb") as stream:
            while piece := stream.read(PIECE):
                yield piece


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > LONGEST_CELL:
        why = Text(
            "第 {row} 行的文字超出单元格容量，请导出 CSV。", "Row {row} has more text than a cell holds. Export CSV."
        )
        raise Refused(why.format(row=row + 1))
    text = text.encode(errors="replace").decode()
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would copy this into the file as its own markup
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    elif text:
        sheet.write_string(row, column, text, style)


def geojson_chunks(features: Iterable[tuple[Position | None, Mapping[str, Cell]]]) -> Iterator[bytes]:
    """RFC 7946, so always WGS84. A house with no position is kept, with no geometry."""
    pieces = ['{"type":"FeatureCollection","datum":"WGS84","features":[']
    for count, (position, properties) in enumerate(features):
        geometry, known = None, {name: _plain(value) for name, value in properties.items()}
        if position:
            point = geo.convert(position, "WGS84")
            geometry = {"type": "Point", "coordinates": [point.longitude, point.latitude]}
            known.setdefault("recorded_datum", position.datum)
            known |= {"datum": point.datum, "accuracy_m": position.accuracy_m}
        feature = {"type": "Feature", "geometry": geometry, "properties": known}
        pieces.append((",\n" if count else "\n") + json.dumps(feature, ensure_ascii=False, separators=(",", ":")))
        if len(pieces) >= 200:
            yield "".join(pieces).encode(errors="replace")
            pieces.clear()
    yield "".join([*pieces, "\n]}\n"]).encode(errors="replace")


def _plain(cell: Cell) -> Cell:
    if isinstance(cell, float) and not math.isfinite(cell):
        return None
    return str(cell) if isinstance(cell, int) and abs(cell) >= 10**15 else cell  # a sheet's numbers hold 15 digits
