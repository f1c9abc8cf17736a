"""Finding the tables in a sheet, and the records in them, as a person reading it would."""

from __future__ import annotations

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from rules.engine import Text
from rules.engine.numbers import printable
from webapp.errors import Refused
from webapp.sheets.cleaning import clean, squeeze
from webapp.sheets.grid import STRUCK, UNCALCULATED, Cell, Sheet, column_letters
from webapp.sheets.header import LONGEST_VALUE, TITLE, Header, Layout, Panel, header_at, plain_heading
from webapp.sheets.problems import Problem, quoted, row_ranges
from webapp.sheets.reader import read_sheets

HEADER_WITHIN = 50
NOTHING = re.compile(r"[-—–/\\.]*|\?|无|暂无|不详|未知|空|n/?a|null|none|nan|\\n", re.IGNORECASE)
_ERROR = re.compile(r"#(N/A|NAME\?|[A-Z/0]+!|#+)")
_FORMULA = re.compile(r"=([A-Za-z_.]+\(|[$(\dA-Z])")
_PICTURE = re.compile(r"=?(_xlfn\.)?DISPIMG\(")
_GARBLED = re.compile(r"[\ufffd\ud800-\udfff]|锟斤拷|\?\?")
_DITTO = re.compile(r"""\(?([同仝][ ]?[上前]|同|[〃″々↑"“”]+|''|ditto|do\.|same( as above)?)\)?""", re.IGNORECASE)
_TOTAL = re.compile(r"(.{0,12}[组村镇乡县页屯社区道层\d])?([合总小共]计|汇总|(grand|sub)?totals?|sum)([:(\d].*)?")
_COUNT = re.compile(r"共?\d+[户人]")
_SIGNER = (
    r"[填制]表\w{0,4}|填报\w{0,4}|[审复校]核\w{0,2}|\w{0,6}(负责人|经办人|记录人|检[查测]人|调查[人员]|主任|书记|签字|签名|盖章|公章)"
    r"|(prepared|checked|approved|signed)by|signature"
)
_REMARK = re.compile(
    rf"(备?注\d?|说明|\w{{0,4}}(单位|日期|时间)|数据来源|notes?|source|units?|date):.*|\(?({_SIGNER})\)?([:(].*)?"
    r"|\(?以下空白\)?|[\d_]*年_*月_*日|(示|样|填写示|填表示)?例如?:?|#\D.*|```\w*"
)
_NAME_OR_TITLE = re.compile(rf"(?!.*续|{_REMARK.pattern})(\w{{2,8}}|{TITLE.pattern})")
_FOOTNOTE = re.compile(r"(备?注\d?|说明|notes?):")
_PASSED_OVER = Text("不是数据行（合计、说明或表头），已略过。", "Passed over as a total, a remark or a header.")


@dataclass
class Titles:
    """What stands around a run of rows: the text of titles and footnotes, and the values that titles give."""

    texts: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    footnotes: list[str] = field(default_factory=list)  # the whole sheet's


@dataclass
class Record:
    """One row of one table."""

    sheet: str
    row: int
    values: dict[str, str]
    columns: Mapping[str, int]
    headings: Mapping[str, str]
    from_workbook: bool
    titles: Titles
    problems: list[Problem] = field(default_factory=list)
    others: dict[str, tuple[int, Cell]] = field(default_factory=dict)  # as they stand, by heading: see `Layout.also`

    def __getitem__(self, column: str) -> str:
        return self.values.get(column, "").replace("\n", " ")

    def problem(self, column: str, why: Text) -> Problem:
        return Problem(
            self.sheet, self.row, column_letters(self.columns[column]) if column in self.columns else "", why
        )

    def refuse(self, column: str, why: Text) -> None:
        """One reason a cell is enough."""
        problem = self.problem(column, why)
        if not any(each.column == problem.column for each in self.problems):
            self.problems.append(problem)

    def read(self, column: str, reader: Callable[[str], str]) -> str:
        try:
            return reader(self[column]) if self[column] else ""
        except Refused as refusal:
            self.refuse(column, refusal.why)
            return ""

    def seen_from(self, other: Record) -> Text:
        where = Text("第 {row} 行", "row {row}")
        if self.sheet != other.sheet:
            where = Text("工作表“{sheet}”第 {row} 行", "row {row} of sheet “{sheet}”")
        return where.format(row=self.row, sheet=printable(self.sheet))


@dataclass
class Table:
    """`notices` name all that was passed over or filled in. `headings` gives each heading's field, or ""."""

    records: list[Record] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)


class NotRecognised(Refused):
    """The file was read, but lacks a column or a value that the user can supply. `headings` is as in `Table`."""

    def __init__(self, why: Text, headings: dict[str, str]) -> None:
        super().__init__(why)
        self.headings = headings


def read_table(source: bytes | str, layout: Layout) -> Table:
    """The records of every table, on every visible sheet, that has the columns which the layout needs."""
    table, unread = Table(), dict[str, str]()
    for sheet in read_sheets(source):
        if sheet.hidden and sheet.rows:
            table.notices.append(Problem(sheet.name, 0, "", Text("已隐藏，未读取。", "Hidden, so not read.")))
        elif sheet.rows and not (reader := _SheetReader(sheet, layout, table)).read():
            table.notices.append(Problem(sheet.name, 0, "", Text("没有表头，未读取。", "No header, so not read.")))
            unread |= reader.likely_headings()
    if not table.headings:
        labels = {column.id: column.label for column in layout.columns}
        first, *others = layout.needs
        needs = [first, *(group for group in others if set(first).isdisjoint(group))]
        groups = (Text("或", " or ").join(labels[each] for each in group) for group in needs)
        why = Text(
            "前 {rows} 行中找不到表头。须有这些列：{wanted}。",
            "No header in the first {rows} rows. These columns are needed: {wanted}.",
        )
        raise NotRecognised(why.format(rows=HEADER_WITHIN, wanted=Text("；", "; ").join(groups)), unread)
    table.headings = table.headings | {heading: "" for heading in unread if heading not in table.headings}
    known = {plain_heading(part) for heading in table.headings for part in (heading, *heading.split())}
    if missing := next((each for each in layout.matched if plain_heading(each) not in known), None):
        why = Text("表中没有“{name}”这一列。", "No column is headed “{name}”.")
        raise NotRecognised(why.format(name=quoted(missing)), table.headings)
    if not table.records:
        why = Text("表头下面没有数据。", "There are no rows under the header.")
        raise Refused(Text("", " ").join([why, *(each.message for each in table.notices[-3:] if not each.column)]))
    return table


class _SheetReader:
    def __init__(self, sheet: Sheet, layout: Layout, table: Table) -> None:
        self.sheet, self.layout, self.table = sheet, layout, table
        self.shown = lru_cache(maxsize=8)(self._shown)
        self.named = layout.in_title(clean(sheet.name))
        self.has_records = False
        self.footnotes: list[str] = []
        self.header: Header | None = None
        self.records: list[list[Record]] = []  # of the current table, by panel
        self.titles: list[Titles] = []  # likewise
        self.pending: list[tuple[int, list[str]]] = []  # titles since the last record
        self.unseen: list[int] = sorted(sheet.hidden_rows & sheet.rows.keys())
        self.cell_notes: dict[tuple[int, Text], list[int]] = defaultdict(list)

    def _shown(self, row: int) -> list[str]:
        sheet = self.sheet
        cells = [] if row in sheet.hidden_rows else [cell and clean(cell) for cell in sheet.rows.get(row, [])]
        if sheet.hidden_columns or sheet.marked:
            return [
                "" if at in sheet.hidden_columns or self._struck(row, at) else cell for at, cell in enumerate(cells)
            ]
        return cells

    def _struck(self, row: int, column: int) -> bool:
        return (cell := self.sheet.marked.get((row, column))) is not None and cell.note == STRUCK

    def _say(self, row: int, why: Text, column: str = "") -> None:
        self.table.notices.append(Problem(self.sheet.name, row, column, why))

    def likely_headings(self) -> dict[str, str]:
        """The first of the widest rows, for the user to match."""
        rows = map(self.shown, sorted(self.sheet.rows)[:HEADER_WITHIN])
        cells = max(rows, key=lambda cells: sum(not re.match(r"\d|$", cell) for cell in cells))
        headings = (" ".join(cell.split())[:LONGEST_VALUE] for cell in cells if cell)
        return {each: match.field if (match := self.layout.match(each)) else "" for each in headings}

    def read(self) -> bool:
        """Tells whether the sheet has a header."""
        found, foreign, hidden = False, list[int](), list(self.unseen)
        for count, row in enumerate(sorted(self.sheet.rows.keys() - self.sheet.hidden_rows)):
            if not found and count == HEADER_WITHIN:
                break
            if self.header and row <= self.header.last:
                continue
            cells = self.shown(row)
            names = self.layout.names_in(cells) if found else 0
            if (not found or names > 1) and (header := header_at(self.sheet, row, self.shown, self.layout)):
                if found:
                    self._say(row, _PASSED_OVER)
                self._start(header)
                found = True
            elif not found:
                self.pending.append((row, cells))
            elif names > 1 and names * 2 >= sum(map(bool, cells)) and not self.shown(row - 1)[1:]:
                self._finish()  # the header of a table of something else
                foreign.append(row)
            elif self.header:
                self._row(row, cells, self.header)
            elif sum(map(bool, cells)) == 1:
                self.pending.append((row, cells))
            else:
                foreign.append(row)
        self._finish()
        if found:
            self._account_for(hidden, foreign)
        return found

    def _account_for(self, hidden: list[int], foreign: list[int]) -> None:
        for rows, why in (
            (hidden, Text("隐藏的行未读取：{rows}。", "Hidden rows are not read: {rows}.")),
            (foreign, Text("这些行属于另一张表，未读取：{rows}。", "The rows of another table are not read: {rows}.")),
        ):
            if rows:
                self._say(rows[0], why.format(rows=row_ranges(rows)))
        for column in sorted(self.sheet.hidden_columns):
            if any(any(cells[column : column + 1]) for cells in self.sheet.rows.values()):
                self._say(0, Text("已隐藏，未读取。", "Hidden, so not read."), column_letters(column))
        for (column, why), (first, *more) in self.cell_notes.items():
            also = Text("{why}这些行也一样：{rows}。", "{why} Likewise in rows {rows}.")
            self._say(first, also.format(why=why, rows=row_ranges(more)) if more else why, column_letters(column))

    def _start(self, header: Header) -> None:
        above = [cells for row, cells in self.pending if row < header.first]
        before = self.titles
        self.pending = []
        self._finish()
        self.header, self.records = header, [[] for _ in header.panels]
        named = Titles([self.sheet.name], self.named)
        self.titles = before if len(before) == len(header.panels) else [named for _ in header.panels]
        self._retitle(above, header)
        said = {(each.sheet, each.column, each.why) for each in self.table.notices if each.column} if before else ()
        self.table.notices += [each for each in header.notices if (each.sheet, each.column, each.why) not in said]
        fields = {at: id for panel in header.panels for id, at in panel.columns.items()}
        for at, heading in enumerate(header.headings):
            if heading and not self.table.headings.get(heading[:LONGEST_VALUE]):
                self.table.headings[heading[:LONGEST_VALUE]] = fields.get(at, "")

    def _retitle(self, rows: list[list[str]], header: Header) -> None:
        """Titles speak for the rows below them. Where each table of several has its own, for that table's."""
        for number, panel in enumerate(header.panels):
            old = self.titles[number]
            titles = self.titles[number] = Titles(list(old.texts), dict(old.values), self.footnotes)
            for cells in rows:
                apart = all(any(cells[each.own.start : each.own.stop]) for each in header.panels)
                text = " ".join(filter(None, cells[panel.own.start : panel.own.stop] if apart else cells))[:500]
                titles.texts[50:] = [text]
                given = self.layout.in_title(text)
                if not given and titles.values != self.named and self.has_records and _NAME_OR_TITLE.fullmatch(text):
                    wider = {id: name for id, name in titles.values.items() if id in self.layout.carried[:2]}
                    titles.values = wider | self.named  # it may name another village, in words that are not known
                for level, column in enumerate(self.layout.carried):
                    if column in given and titles.values.get(column, given[column]) != given[column]:
                        for narrower in self.layout.carried[level:]:
                            titles.values.pop(narrower, None)
                titles.values |= given

    def _finish(self) -> None:
        self.footnotes += [" ".join(filter(None, cells))[:500] for _, cells in self.pending[:50]]
        self.unseen.sort()
        for records in self.records:
            self._fill_in(records)
            self.table.records += records
        self.header, self.records = None, []

    def _row(self, row: int, cells: list[str], header: Header) -> None:
        continued = self.sheet.continued.get(row, ())
        own = {at: cell for at, cell in enumerate(cells) if cell and at not in continued}
        if self._is_title(row, own, header):
            self._say(row, _PASSED_OVER)
            if _FOOTNOTE.match(squeeze(text := " ".join(own.values())[:500])):
                self.footnotes[50:] = [text]
            else:
                self.pending.append((row, cells))
            return
        for number, panel in enumerate(header.panels):
            mine = {at: cell for at, cell in own.items() if at in panel.own or len(header.panels) == 1}
            values = {id: cells[at] for id, at in panel.columns.items() if at < len(cells)}
            values = {id: text for id, text in values.items() if not NOTHING.fullmatch(text)}
            struck = {id for id, at in panel.columns.items() if self._struck(row, at)} if self.sheet.marked else set()
            if struck and (not values or struck.intersection(self.layout.key)):
                self._say(row, Text("这一行已划掉，未读取。", "The row is struck out, so it is not read."))
                self.unseen.append(row)
            elif mine and (not values or self._is_footer(mine, values, panel)):
                self._say(row, _PASSED_OVER)
            elif mine:
                if self.pending:
                    self._retitle([each for _, each in self.pending], header)
                    self.pending = []
                self.has_records = True
                self.records[number].append(self._record(row, cells, values, header, number))

    def _is_title(self, row: int, own: dict[int, str], header: Header) -> bool:
        """A line of words between the rows, as against a row with one cell filled in."""
        if len(own) != 1:
            first, *others = [squeeze(cell) for cell in own.values()] or [""]
            labelled = all(":" in cell or _REMARK.fullmatch(cell) for cell in others)
            return bool(labelled and (_REMARK.fullmatch(first) or TITLE.fullmatch(first)))
        ((at, text),) = own.items()
        column = next((id for panel in header.panels for id, its in panel.columns.items() if its == at), None)
        if column is None or (row, at) in self.sheet.spans or TITLE.fullmatch(text) or _REMARK.fullmatch(squeeze(text)):
            return True
        given = self.layout.in_title(text)
        above_header = self.layout.names_in(self.shown(row + 1)) > 1
        return bool(given or above_header) and column not in given and not re.search(r"\d号?$", text)

    def _is_footer(self, own: dict[int, str], values: dict[str, str], panel: Panel) -> bool:
        filled = [squeeze(cell) for cell in own.values()]
        keys = [squeeze(values[id]) for id in self.layout.key if id in values]
        return (
            any(_REMARK.fullmatch(cell) for cell in (filled[0], *keys))
            or any(_TOTAL.fullmatch(cell) for cell in (*filled[:3], *keys))
            or (
                all(_COUNT.fullmatch(squeeze(text)) for id, text in values.items() if id not in self.layout.carried)
                and any(map(_COUNT.fullmatch, filled))
            )
            or (len(filled) > 3 and all(cell.strip("()") == str(n) for n, cell in enumerate(filled, 1)))
            or sum(text == panel.headings[id] for id, text in values.items()) > 1
        )

    def _record(self, row: int, cells: list[str], values: dict[str, str], header: Header, number: int) -> Record:
        sheet, panel = self.sheet, header.panels[number]
        record = Record(
            sheet.name, row, values, panel.columns, panel.headings, sheet.kind == "workbook", self.titles[number]
        )
        for column, at in panel.columns.items():
            text, (_, note, fault) = values.get(column, ""), sheet.marked.get((row, at), ("", None, None))
            if _PICTURE.match(text):
                del values[column]
                note = Text("单元格里是图片，按空白读取。", "The cell holds a picture, and is read as blank.")
            elif fault := fault or fault_in(text):
                record.refuse(column, fault)
            if note:
                self.cell_notes[at, note].append(row)
        written = sheet.rows[row]
        record.others = {
            heading: (at, sheet.marked.get((row, at)) or Cell(written[at] if at < len(written) else ""))
            for heading, at in panel.others.items()
        }
        if sheet.kind == "spaced" and len(cells) < len(header.headings):
            why = Text("单元格比表头少。空着的请写“-”。", "Fewer cells than headings. Write “-” for an empty one.")
            record.refuse("", why)
        elif not record.from_workbook and any(cells[len(header.headings) :]):
            why = Text(
                "单元格比表头多。是否有多余的分隔符，或缺少列名？",
                "More cells than headings. Is there a stray delimiter, or a column with no heading?",
            )
            record.refuse("", why)
        return record

    def _fill_in(self, records: list[Record]) -> None:
        """Ditto marks take the cell above. So does a blank place, in a column that never repeats a name."""
        carried = self.layout.carried
        if not records:
            return
        sparse = {
            column: not any(
                record[column] == above[column] != ""
                and not _DITTO.fullmatch(record[column])
                and all(above[wider] == record[wider] for wider in carried[:level])
                and record.columns[column] not in self.sheet.continued.get(record.row, ())
                for above, record in pairwise(records)
            )
            for level, column in enumerate(carried)
            if column in records[0].columns
        }
        for above, record in zip([None, *records], records, strict=False):
            for column in [id for id, text in record.values.items() if _DITTO.fullmatch(text)]:
                if above and above[column]:
                    self._take(above, record, column)
                else:
                    del record.values[column]
                    why = Text("写的是“同上”，但上一行没有可沿用的内容。", "A ditto, with nothing above it to repeat.")
                    record.refuse(column, why)
            for level, column in enumerate(carried):
                if (
                    above
                    and sparse.get(column)
                    and above[column]
                    and not record[column]
                    and all(above[wider] == record[wider] for wider in carried[:level])
                    and all(
                        above.titles.values.get(each) == record.titles.values.get(each) for each in carried[: level + 1]
                    )
                    and self._take(above, record, column)
                ):
                    why = Text("空白，沿用上一行的“{text}”。", "Blank, so “{text}” is taken from the row above.")
                    self.table.notices.append(record.problem(column, why.format(text=quoted(above[column]))))

    def _take(self, above: Record, record: Record, column: str) -> bool:
        """Not past a hidden or struck-out cell that says otherwise, nor from one that was refused."""
        at = record.columns[column]
        doubtful = [above.row] if any(each.column == column_letters(at) for each in above.problems) else []
        for row in self.unseen[bisect(self.unseen, above.row) : bisect(self.unseen, record.row)]:
            text = clean("".join(self.sheet.rows[row][at : at + 1]))
            if text and text != above.values[column] and not _DITTO.fullmatch(text):
                doubtful.append(row)
        if self._struck(record.row, at):
            doubtful.append(record.row)
        record.values[column] = above.values[column]
        if doubtful:
            why = Text(
                "要沿用上面的内容，但第 {row} 行的已隐藏、已划掉或有误。请在此写明。",
                "It repeats what is above, but the cell in row {row} is hidden, struck out or refused. Write it out here.",
            )
            record.refuse(column, why.format(row=doubtful[-1]))
        return not doubtful


def fault_in(text: str) -> Text | None:
    if _ERROR.fullmatch(text):
        return Text("单元格是公式错误：{text}", "The cell is an error: {text}").format(text=text[:20])
    if _FORMULA.match(text):
        return UNCALCULATED.fault
    if len(text) > LONGEST_VALUE:
        return Text("最多 {most} 个字。", "At most {most} characters.").format(most=LONGEST_VALUE)
    if _GARBLED.search(text):
        return Text("文字已成乱码，请重新录入。", "The text is garbled. Type it again.")
    if text in ("同左", "同右", "同下"):
        return Text("请写明内容，不要写“{text}”。", "Write the value out in place of “{text}”.").format(text=text)
    return None
