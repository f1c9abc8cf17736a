"""Members' readings and forces from a spreadsheet. A table is read whole into one change, or not at all."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from dataclasses import field as default
from decimal import Decimal
from typing import Any, NamedTuple

from rules.db11_1689_2019 import field
from rules.engine import NONE, BadAnswer, Choice, Fact, Member, Number, Text, Unknown, units
from rules.engine.dates import read_date
from rules.engine.numbers import SPELLINGS, printable, tidy
from rules.facts import wording
from rules.facts.heritage import grid, ground, key_parts
from rules.facts.heritage.form import DIRECTIONS, ENTRIES, Register
from rules.facts.heritage.kinds import HIDDEN, NO_PERCENT_SIGN, SOUND, Look, is_hidden
from webapp.errors import Refused
from webapp.jobs.heritage import editing
from webapp.jobs.heritage.editing import spelling
from webapp.records import history
from webapp.records.model import Survey
from webapp.sheets.header import Column, Layout
from webapp.sheets.problems import Problem
from webapp.sheets.table import Record, read_table
from webapp.survey import answering

MOST_ROWS, MOST_BYTES = 5000, 450_000  # the rows travel back with the preview's form
MEMBER = Column("member", Text("构件", "Member"), "构件编号 编号 名称 轴线 位置 观测点 测点 name mark id point")
STOREY = Column("storey", Text("楼层", "Storey"), "层 层号 level floor story")
DIRECTION = Column("direction", Text("方向", "Direction"), "")
DATE = Column("date", Text("日期", "Date"), "观测日期 day")
READING = Column("reading", Text("读数（mm）", "Reading (mm)"), "读数 reading readings_mm reading_mm value")
_OTHER_HEADINGS = {
    "effect": "S 内力",
    "resistance": "R 承载力",
    "gamma_ra": "γRa gamma",
    "seen": "所见 状态 status",
    "head_shift_mm": "柱头偏移 柱头偏移量 柱头位移 柱顶偏移 柱顶位移",
    "offset_mm": "柱脚错位 柱脚偏移 柱脚位移",
    "sag_mm": "挠度",
    "pull_out_mm": "拔榫 拔榫量",
}
_LOOKS = {spelling(word): SOUND for word in ("完好", "已查完好", "已查，完好", "seen and sound", "ok")} | {
    "隐蔽": HIDDEN
}
_SAME_UNIT = {"member_force.resistance": "member_force.effect", "key_part.whole_extent": "key_part.damaged_extent"}
_EXPONENT = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?[eE][-+]?0*[0-9]{1,2}")  # as analysis programs write numbers
_UNITS = re.compile(
    r"(?<![a-z/\d.])(?:kn/m2|n/mm2|[km]pa|[mcd]?m2?|inch(?:es)?|平方米|[厘毫分]?米|公分|兆帕|英?寸|尺(?![寸度]))(?![a-z/\d])(?<!尺寸)"
)
_SAYS_UNIT = re.compile(r"单位|units?\b|\bin\b|以.{1,4}计|均?为|\(\D{1,4}\)")
_STOREY = re.compile(r"(?<![共\d十])(\d\d?|[首底一二三四五六七八九])层")
_STOREYS = {"首": 1, "底": 1} | {name: number for number, name in enumerate("一二三四五六七八九", 1)}
_SIGN_WORDS = {
    "lean": "倾斜 歪闪",
    "crack": "开裂 裂缝",
    "bow": "弯曲 侧弯",
    "insects": "虫蛀",
    "split": "劈裂",
    "salt": "酥碱",
}
_BRACKETS = re.compile(r"[(（\[【](.*?)[)）\]】]")


class Cell(NamedTuple):
    row: int
    member: Text
    what: Text
    value: Text
    before: Text | None  # the answer that it replaces


@dataclass
class Preview:
    change: field.Change = default(default_factory=dict)
    cells: list[Cell] = default(default_factory=list)
    added: list[str] = default(default_factory=list)
    problems: list[Problem] = default(default_factory=list)
    notices: list[Problem] = default(default_factory=list)
    table: str = ""  # the columns that were used, as text that reads the same
    digest: str = ""  # of the change and of all that it replaces


def facts_of(register: Register) -> list[Fact]:
    apart = {register.present, register.listed, ground.readings, *(entry.attachment for entry in ENTRIES)}
    return [fact for fact in register.facts if fact not in apart and (register.generate or fact is not register.label)]


def heading(fact: Fact) -> Text:
    unit = fact.unit.symbol
    return Text("{name}（{unit}）", "{name} ({unit})").format(name=fact.name, unit=unit) if unit else fact.name


def _column(fact: Fact) -> Column:
    short = fact.id.partition(".")[2]
    bare = (_BRACKETS.sub("", words).replace(" ", "") for words in (fact.name.zh, fact.name.en))
    return Column(fact.id, heading(fact), " ".join((short, *bare, _OTHER_HEADINGS.get(short, ""))))


def columns(register: Register) -> list[Column]:
    places = register.listed.pattern.groupindex
    return [
        MEMBER,
        *([STOREY] if register.generate or "level" in places else []),
        *([DIRECTION] if "direction" in places else []),
        *([DATE, READING] if register is ground.GAUGE else []),
        *map(_column, facts_of(register)),
    ]


def blank_rows(survey: Survey, register: Register, language: str) -> Iterator[list[str]]:
    """The rows of a sheet to fill in, naming each member as `preview` knows it."""
    wanted = columns(register)
    for each in field.members(survey.assessment, register.members):
        direction = DIRECTIONS.get(each.ids.get("direction", ""))
        named = {
            "member": _names(survey, register, each)[0],
            "storey": each.ids.get("level", ""),
            "direction": direction[language] if direction else "",
        }
        yield [named.get(column.id, "") for column in wanted]


def _names(survey: Survey, register: Register, member: Member) -> list[str]:
    label = survey.assessment.answers.values.get(register.label.key(member))
    names = [label] if isinstance(label, str) else []
    if isinstance(member, grid.Placed):
        marks = member.id.removesuffix("-J").split("-")[1:]
        names = ["-".join(marks), "-".join(reversed(marks)), *names]
    return [*names, member.id, member.name.zh, member.name.en]


def preview(survey: Survey, register: Register, source: bytes | str) -> Preview:
    wanted = columns(register)
    values = [each.id for each in wanted if each not in (MEMBER, STOREY, DIRECTION, DATE)]
    table = read_table(source, Layout(wanted, [["member"], values], ["member"], in_title=_storey_in_title))
    if len(table.records) > MOST_ROWS:
        why = Text(
            "一次最多导入 {most:,} 行，请拆分。", "At most {most:,} rows can be imported at once. Split the table."
        )
        raise Refused(why.format(most=MOST_ROWS))
    reader = _Reader(survey, register)
    storeys = {record.titles.values.get("storey") for record in table.records}
    for record in table.records:
        if STOREY in wanted and len(storeys) > 1 and not record["storey"]:  # a sheet or a table for each storey
            record.values["storey"] = record.titles.values.get("storey", "")
        if not record.problems:
            reader.read(record)
    found = reader.found
    found.problems = [problem for record in table.records for problem in record.problems]
    found.notices[:0] = table.notices
    found.table = _as_text(table.records, wanted)
    if len(found.table.encode()) > MOST_BYTES:
        raise Refused(Text("表格内容太多，请拆分后再导入。", "The table holds too much for one import. Split it."))
    found.digest = editing.digest(sorted((key, new, survey.given.get(key)) for key, new in found.change.items()))
    return found


def _as_text(records: list[Record], wanted: list[Column]) -> str:
    used = [each for each in wanted if any(record[each.id] for record in records)]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow([*(each.label.en for each in used), ""])
    writer.writerows([*(record[each.id] for each in used), ""] for record in records)
    return text.getvalue()


def _unit_named(record: Record, column: Column) -> str:
    """What a heading adds to the column's own name: in brackets, or in letters after Chinese."""
    own = {tidy(each) for words in (column.label.zh, column.label.en) for each in _BRACKETS.findall(words)}
    title = record.headings[column.id]
    added = [*_BRACKETS.findall(title), *re.findall(r"(?<=[\u4e00-\u9fff])[/, ]*([a-zA-Z]{1,4})$", title)]
    return next((tidy(each) for each in added if tidy(each) not in own), "")


def _storey_in_title(text: str) -> dict[str, str]:
    found = set(_STOREY.findall(text))
    return {"storey": str(_STOREYS.get(each := found.pop(), each))} if len(found) == 1 else {}


def _unit_in_titles(record: Record, column: Column, unit: units.Unit) -> str:
    """A unit of the right kind that a title or a footnote names, for a column whose heading names none."""
    heading = tidy(record.headings[column.id])
    if any(each in SPELLINGS for each in _BRACKETS.findall(heading)) or re.search(
        r"_(mm?|m2|[km]pa|percent)$", heading
    ):
        return ""
    spelt = {
        each
        for text in (*record.titles.texts, *record.titles.footnotes)
        if _SAYS_UNIT.search(tidy(text))
        for each in _UNITS.findall(tidy(text))
    }
    known = {
        SPELLINGS.get(each, each): each for each in spelt if SPELLINGS.get(each, units.M).dimension == unit.dimension
    }
    if len(known) > 1:
        why = Text(
            "标题或注释里有几种单位（{units}）。请把单位写在这一列的表头里。",
            "The titles and notes name several units ({units}). Put this column's in its heading.",
        )
        raise BadAnswer(why.format(units=", ".join(sorted(known.values()))))
    return next(iter(known.values()), "")


def _give_unit(record: Record, column: Column, unit: units.Unit) -> None:
    """A bare number is in the unit that its heading or else a title names, which is converted or refused."""
    if record[column.id][-1:].isdigit() and (
        named := _unit_named(record, column) or _unit_in_titles(record, column, unit)
    ):
        record.values[column.id] += f" {named}"


def _coded(fact: Fact, typed: str) -> Any:
    """Words as the screens show them stand for their codes."""
    labels = fact.signs if isinstance(fact, Look) else fact.options if isinstance(fact, Choice) else {}
    if isinstance(fact, Number) and fact.none:
        labels = {NONE: fact.none}
    codes = {spelling(words): code for code, label in labels.items() for words in (code, label.zh, label.en)}
    if not isinstance(fact, Look):
        return codes.get(spelling(typed), typed)
    codes = {word: sign for sign in fact.signs for word in _SIGN_WORDS.get(sign, "").split()} | codes
    codes |= _LOOKS | {SOUND: SOUND, HIDDEN: HIDDEN}
    rest, found = spelling(typed), []
    while rest := rest.lstrip(",;、 "):  # a sign's own words may hold a comma
        words = max((each for each in codes if rest.startswith(each)), key=len, default=None)
        if words is None:
            why = Text("请写“完好”“隐蔽”，或以下各项：{signs}。", "Write sound, hidden, or any of: {signs}.")
            raise BadAnswer(why.format(signs=Text("；", "; ").join(fact.signs.values())))
        found.append(codes[words])
        rest = rest.removeprefix(words)
    return found


class _Reader:
    def __init__(self, survey: Survey, register: Register) -> None:
        self.survey, self.register, self.found = survey, register, Preview()
        self.facts = facts_of(register)
        self.columns = {each.id: each for each in columns(register)}
        self.count = editing.count_added(survey, register)
        self.first: dict[str, tuple[Record, Any]] = {}
        self.named: dict[str, dict[str, Member]] = {}
        for each in field.members(survey.assessment, register.members):
            for name in _names(survey, register, each):
                self.named.setdefault(spelling(name), {})[each.id] = each

    def read(self, record: Record) -> None:
        for column, text in record.values.items():
            if column != MEMBER.id and _EXPONENT.fullmatch(text):
                record.values[column] = f"{Decimal(text):f}"
        try:
            member = self._member(record)
        except Refused as refusal:
            record.refuse(refusal.field if refusal.field in record.columns else "member", refusal.why)
            return
        for fact in self.facts:
            if record[fact.id]:
                try:
                    self._cell(record, member, fact)
                except BadAnswer as error:
                    record.refuse(fact.id, error.why)
        if record["date"] or record["reading"]:
            self._reading(record, member)

    def _member(self, record: Record) -> Member:
        name, level = record["member"], re.sub(r"^第| ?层$|\.0$", "", record["storey"]).strip()
        if not name:
            raise Refused(Text("没有写构件。", "No member is named."))
        said = spelling(record["direction"])
        direction = next(
            (code for code, each in DIRECTIONS.items() if said in (code, each.en, each.zh, each.zh[0])), said
        )
        matches = [
            each
            for each in self.named.get(spelling(name), {}).values()
            if level in ("", each.ids.get("level", level)) and direction in ("", each.ids.get("direction", direction))
        ]
        if len(matches) == 1:
            return matches[0]
        if matches:
            why = Text(
                "“{name}”不止一个，请加上楼层或方向。", "More than one is “{name}”. Give its storey or direction."
            )
            raise Refused(why.format(name=printable(name)))
        if self.register.generate and grid.shape(self.survey.assessment.context):  # a slip must not make a column
            why = Text(
                "没有“{name}”这个构件。轴网以外的请先添加。",
                "There is no “{name}”. If it is off the grid, add it first.",
            )
            raise Refused(why.format(name=printable(name)))
        return self._add(printable(name), editing.place_of(self.survey, self.register, level, direction))

    def _add(self, name: str, place: str) -> Member:
        self.count += 1
        member = self.register.members.parse(editing.new_id(place, self.count, name))
        assert member is not None
        self.found.change |= field.add(self.register.members, member.id) | {self.register.label.key(member): name}
        self.found.added.append(name)
        member = Member(member.id, Text.same(name), member.ids, member.tags)
        self.named.setdefault(spelling(name), {})[member.id] = member
        return member

    def _cell(self, record: Record, member: Member, fact: Fact) -> None:
        key = fact.key(member)
        if isinstance(fact, Number) and fact.unit.symbol:
            _give_unit(record, self.columns[fact.id], fact.unit)
        elif (other := _SAME_UNIT.get(fact.id, "")) in record.columns:
            units = {_unit_named(record, self.columns[each]) for each in (fact.id, other)} - {""}
            if len(units) > 1:
                raise BadAnswer(
                    Text("两列的单位须相同：{units}。", "Two columns must share one unit: {units}.").format(
                        units=printable(", ".join(sorted(units)))
                    )
                )
        if fact is key_parts.damaged and _unit_named(record, self.columns[fact.id]) == "%":
            whole = record[key_parts.whole.id] or self.survey.given.get(key_parts.whole.key(member), 100)
            if str(whole).removesuffix(".0") != "100":
                raise BadAnswer(NO_PERCENT_SIGN)
        value = fact.read(_coded(fact, record[fact.id]), key)
        stored = HIDDEN if is_hidden(value) else answering.spelt(fact, value)
        earlier, said = self.first.setdefault(key, (record, stored))
        if said != stored:
            raise BadAnswer(
                Text("与{where}的值不同。", "It differs from {where}.").format(where=earlier.seen_from(record))
            )
        before = self.survey.given.get(key)
        if earlier is not record or before == stored:
            return
        if isinstance(fact, Number) and type(value) is not Unknown and (doubt := fact.query(value)):
            self.found.notices.append(record.problem(fact.id, doubt.why))
        self.found.change[key] = stored
        replaced = None if before is None else history.describe(self.survey, key, before)
        words = wording.as_put(fact, fact.describe(value, 9))
        self.found.cells.append(Cell(record.row, member.name, wording.asks(fact), words, replaced))

    def _reading(self, record: Record, member: Member) -> None:
        key, column = ground.readings.key(member), "date"
        try:
            day = read_date(record["date"]).isoformat()
            column = "reading"
            _give_unit(record, READING, units.MM)
            held = self.found.change.get(key) or editing.settled(editing.versions(self.survey, key))
            readings = editing.with_reading(held, day, record["reading"])
        except BadAnswer as error:
            record.refuse(column, error.why)
            return
        if readings != held:
            self.found.change[key] = readings
            self.found.cells.append(
                Cell(record.row, member.name, Text.same(day), Text.same(f"{readings[day]} mm"), None)
            )
