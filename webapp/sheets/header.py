"""Recognising a table's header: its tiers, and which column holds what."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rules.engine import Text
from webapp.errors import Refused
from webapp.sheets.cleaning import clean, squeeze
from webapp.sheets.grid import Sheet, column_letters
from webapp.sheets.problems import Problem, quoted

LONGEST_VALUE = 100
UNUSED = "-"  # the field of a column that is not to be read
TITLE = re.compile(r".*(表|册|名单|清单|台账|记录|簿|roster|list|table)\d*(\(.*\))?", re.IGNORECASE)
_UNIT = re.compile(r"\(.{1,12}\)|\[.{1,12}]|(单位:?)?([mc]?m2?|[厘毫]?米|[km]pa|kn|%|‰|g|度|°)", re.IGNORECASE)
_OTHER_PERSON = re.compile(
    r"帮扶|责任人|联系人|负责人|干部|包[户保]|网格员|[调排]查[员人]|鉴定[员人]|配偶|妻|子女|成员|家属|亲属|监护|代理|经办|填[表报]人"
    r"|审核|[组村]长|书记|主任|工匠|租|[原前]户主|spouse|emergency|contactperson|official|surveyor|helper|tenant|member"
)
_NAMES_HEAD = re.compile("户主|房主|household|owner")
_HOUSEHOLDER = re.compile("户|房主|产权人|基本|家庭|房屋|本人|个人|联系|证件|身份|household|owner|contact|personal")


@dataclass(frozen=True)
class Column:
    """`names` are the headings that clerks give it, the most telling first. A `personal` one is the householder's."""

    id: str
    label: Text
    names: str
    personal: bool = False


class Match(NamedTuple):
    field: str
    rank: int


@dataclass(frozen=True)
class Layout:
    """What one kind of table holds."""

    columns: Sequence[Column]
    needs: Sequence[Sequence[str]]  # a header has a column from each group
    key: Sequence[str] = ()  # the columns that say what a row is about
    carried: Sequence[str] = ()  # widest first, the places that clerks write only where they change
    in_title: Callable[[str], dict[str, str]] = lambda _: {}  # the values that a title gives the rows under it
    matched: Mapping[str, str] = field(default_factory=dict)  # headings that the user has given a field
    also: Callable[[str], object] = lambda _: False  # whether a column with no field is wanted as it stands

    @cached_property
    def _names(self) -> dict[str, Match]:
        names = {
            plain_heading(name): Match(column.id, rank)
            for column in self.columns
            for rank, name in enumerate([column.label.zh, column.label.en, *column.names.split()])
        }
        return names | {plain_heading(heading): Match(id, -1) for heading, id in self.matched.items()}

    def match(self, heading: str) -> Match | None:
        """“乡（镇）”, “所在乡镇*” and “乡镇名称 Township” all name the township."""
        text = heading[:LONGEST_VALUE]
        bare = plain_heading(re.sub(r"(?s)[(\[【].*?[)\]】]", "", text))
        chinese = re.sub(r"^[a-z\d]+|[a-z]+$", "", bare)
        forms = (plain_heading(text), bare, chinese, re.sub("^所[在属]|名称$", "", chinese), bare.removesuffix("name"))
        return next((self._names[form] for form in forms if form and form in self._names), None)

    def names_in(self, cells: Sequence[str]) -> int:
        """How many fields a row names, if it can be a header at all."""
        if any(re.fullmatch(r"[-+\d.,/ ]*\d[Xx号]?", cell) for cell in cells):
            return 0
        return len({match.field for cell in cells if cell and (match := self.match(cell))})


@dataclass
class Panel:
    """One table's columns. Several may stand side by side under one header row."""

    columns: dict[str, int]
    headings: dict[str, str]
    own: range  # the columns that it shares with no other
    others: dict[str, int]  # by heading, those that the layout also wants


@dataclass
class Header:
    first: int
    last: int
    headings: list[str]  # each with the tiers above it
    panels: list[Panel]
    notices: list[Problem]


def plain_heading(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def header_at(sheet: Sheet, row: int, shown: Callable[[int], list[str]], layout: Layout) -> Header | None:
    """The header that this row is a tier of, if it has the columns that are needed."""
    if not any(map(layout.match, filter(None, shown(row)))):
        return None
    first, last = row - _is_upper_tier(sheet, row - 1, shown, layout), row
    while last < row + 3 and _is_lower_tier(sheet, last + 1, shown, layout):
        last += 1
    paths = _paths(sheet, range(first, last + 1), shown)
    matches = [_match_path(path, paths, layout) for path in paths]
    present = {match.field for match in matches if match}
    if not all(present.intersection(group) for group in layout.needs):
        return None
    header = Header(first, last, [" ".join(path) for path in paths], [], [])
    others = _other_peoples(paths, matches, layout)
    for shared, own in _side_by_side(paths, matches):
        usable = [(match, at) for at in (*shared, *own) if (match := matches[at]) and at not in others]
        columns = _choose(sheet, last, paths, usable)
        rest = _as_written(sheet, header, (at for at in (*shared, *own) if at not in columns.values()))
        also = {heading: at for heading, at in rest.items() if layout.also(header.headings[at])}
        header.panels.append(Panel(columns, {id: header.headings[at] for id, at in columns.items()}, own, also))
    used = {at for panel in header.panels for at in (*panel.columns.values(), *panel.others.values())}
    for at, heading in enumerate(header.headings):
        if heading and at not in used:
            why = Text("“{name}”列未使用。", "“{name}” is not used.")
            if at in others:
                why = Text(
                    "“{name}”列可能不是户主本人的，未使用。",
                    "“{name}” may not be the householder's, so it is not used.",
                )
            header.notices.append(Problem(sheet.name, last, column_letters(at), why.format(name=quoted(heading))))
    return header


def _as_written(sheet: Sheet, header: Header, columns: Iterable[int]) -> dict[str, int]:
    """The columns by their headings, spelt as in the sheet. One that comes again gets its column's letters."""
    found: dict[str, int] = {}
    for at in (each for each in columns if header.headings[each]):
        cell = " ".join("".join(sheet.rows.get(header.last, [])[at : at + 1]).split())
        heading = (cell if clean(cell) == header.headings[at] else header.headings[at])[:LONGEST_VALUE]
        heading = heading.encode(errors="replace").decode()
        found[f"{heading} ({column_letters(at)})" if heading in found else heading] = at
    return found


def _is_upper_tier(sheet: Sheet, row: int, shown: Callable[[int], list[str]], layout: Layout) -> bool:
    """Such as 帮扶责任人 over 姓名 and 电话, and unlike a title."""
    filled = {at: cell for at, cell in enumerate(shown(row)) if cell}
    below = [at for at, cell in enumerate(shown(row + 1)) if cell]
    if not filled or any(
        re.search(r"[:\d]", cell) or TITLE.fullmatch(cell) or layout.in_title(cell) for cell in filled.values()
    ):
        return False
    return len(filled) > 1 or min(filled) > below[0] or sheet.spans.get((row, min(filled)), below[-1]) < below[-1]


def _is_lower_tier(sheet: Sheet, row: int, shown: Callable[[int], list[str]], layout: Layout) -> bool:
    continued = sheet.continued.get(row, set())
    own = [cell for at, cell in enumerate(shown(row)) if cell and at not in continued]
    if any(re.match(r"\d", cell) for cell in own) or not any(shown(row)):
        return False
    known = [cell for cell in own if _UNIT.fullmatch(squeeze(cell)) or layout.match(cell)]
    above = shown(row - 1)
    joined = (f"{upper} {cell}" for upper, cell in zip(above, shown(row), strict=False) if upper and cell)
    if any(layout.match(cell) for at, cell in enumerate(shown(row)) if at in continued) or layout.names_in(own) > 1:
        return True
    under_gaps = any(cell and not "".join(above[at : at + 1]) for at, cell in enumerate(shown(row)))
    return len(known) == len(own) or (
        under_gaps and not shown(row)[0] and bool(known or any(map(layout.match, joined)))
    )


def _paths(sheet: Sheet, rows: range, shown: Callable[[int], list[str]]) -> list[list[str]]:
    """Each column's headings from the top. One that is not merged stands over the blanks to its right."""
    width = max(len(shown(row)) for row in rows)
    tiers = [shown(row) + [""] * (width - len(shown(row))) for row in rows]
    paths: list[list[str]] = [[] for _ in range(width)]
    for depth, row in enumerate(rows):
        over, until = "", -1
        for at, cell in enumerate(tiers[depth]):
            divided = any(tier[at] and tier[at] != cell for tier in tiers[depth + 1 :])
            if cell:
                over, until = cell, sheet.spans.get((row, at), width if divided else at)
            elif not divided or any(tier[at] for tier in tiers[:depth]):
                until = -1
            text = " ".join(over.split()) if cell or at <= until else ""
            if paths[at] and _UNIT.fullmatch(squeeze(text)):
                paths[at][-1] += f"({re.sub(r'单位:?', '', text).strip('()[] ')})"
            elif text and text not in paths[at]:
                paths[at].append(text)
    return paths


def _match_path(path: list[str], paths: list[list[str]], layout: Layout) -> Match | None:
    """By all its tiers, else by the lowest, else by a top one that stands over nothing else."""
    forms = [" ".join(path), " ".join(path[-2:]), *path[-1:]]
    if len(path) > 1 and sum(other[:1] == path[:1] for other in paths) == 1:
        forms.append(path[0])
    match = next(filter(None, map(layout.match, forms)), None)
    return None if match and match.field == UNUSED else match


def _other_peoples(paths: list[list[str]], matches: list[Match | None], layout: Layout) -> set[int]:
    """Columns of names or numbers that stand under, or just after, the heading of someone else."""
    personal = [column.id for column in layout.columns if column.personal]  # the name comes first
    groups = [path[:-1] for path in paths if path and _NAMES_HEAD.match(plain_heading(path[-1]))]
    found, after_other = set(), False
    for at, (path, match) in enumerate(zip(paths, matches, strict=True)):
        words = plain_heading("".join(path))
        other = bool(_OTHER_PERSON.search(words)) and not words.endswith(("数", "数量", "关系"))
        if match and match.field in personal:
            ours = bool(_NAMES_HEAD.search(words))
            under_other = len(path) > 1 and not _HOUSEHOLDER.search(plain_heading(path[-2])) and path[:-1] not in groups
            follows = after_other and len(path) == 1 and match.field != personal[0]
            if match.rank >= 0 and (other or (not ours and (under_other or follows))):
                found.add(at)
            after_other = at in found and (follows or under_other or match.field == personal[0])
        else:
            after_other = other or (after_other and words.endswith(("单位", "职务", "性别")))
    return found


def _side_by_side(paths: list[list[str]], matches: list[Match | None]) -> list[tuple[range, range]]:
    """Each table's columns: those at the left that all share, and its own. A header that repeats makes several."""
    filled = [at for at, path in enumerate(paths) if path]
    for size in range(2, len(filled) // 2 + 1):
        starts = [len(filled) - size]
        block = [paths[at] for at in filled[-size:]]
        while starts[0] >= size and [paths[at] for at in filled[starts[0] - size : starts[0]]] == block:
            starts.insert(0, starts[0] - size)
        if len(starts) > 1 and any(matches[at] for at in filled[-size:]):
            return [(range(filled[starts[0]]), range(filled[at], filled[at + size - 1] + 1)) for at in starts]
    return [(range(0), range(len(paths)))]


def _choose(sheet: Sheet, row: int, paths: list[list[str]], usable: list[tuple[Match, int]]) -> dict[str, int]:
    chosen: dict[str, int] = {}
    for (column, rank), at in sorted(usable):
        first = chosen.setdefault(column, at)
        if first != at and rank >= 0 and plain_heading(paths[first][-1]) == plain_heading(paths[at][-1]):
            if (Match(column, -1), first) in usable:
                continue
            why = Text("与 {first} 列同名，请改名或删去一列。", "Same heading as column {first}. Rename or delete one.")
        elif first != at and rank < 0:
            why = Text("与 {first} 列对应到了同一项。", "Matched to the same field as column {first}.")
        else:
            continue
        raise Refused(Problem(sheet.name, row, column_letters(at), why.format(first=column_letters(first))).message)
    return chosen
