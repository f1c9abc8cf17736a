"""One derived row for each survey, so that lists never read the log."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, case, delete, func, select, update

from sync.database import Database, chunks
from sync.errors import BadValue
from sync.prepared import Prepared
from sync.tables import NUMBER, SUMMARIES

MAX_SEARCH_LENGTH = 500


@dataclass(frozen=True)
class Summary:
    survey_id: str
    house_id: str
    standard: str
    title: str
    search_text: str
    conclusion: str
    urgent: bool
    answered: int
    asked: int
    cover: str | None
    signed: bool
    removed: bool
    rules_version: str
    updated_at: str
    brief: str = ""  # whatever else the application derives from the survey
    rank: int = 0  # of the house, on the one survey that stands for it; otherwise 0


_COLUMN = SUMMARIES.c
_LATEST_FIRST = select(*(_COLUMN[field.name] for field in fields(Summary))).order_by(_COLUMN.seq.desc())
_ONE = Prepared(_LATEST_FIRST.where(_COLUMN.survey_id == bindparam("survey_id")))
_MANY = Prepared(_LATEST_FIRST.where(_COLUMN.survey_id.in_(bindparam("ids", expanding=True))))
_OF_HOUSES = Prepared(_LATEST_FIRST.where(_COLUMN.house_id.in_(bindparam("ids", expanding=True))))
_HOUSES = Prepared(select(_COLUMN.house_id).where(_COLUMN.survey_id.in_(bindparam("ids", expanding=True))))
_DELETE = Prepared(delete(SUMMARIES).where(_COLUMN.survey_id == bindparam("survey_id")))
_INSERT = Prepared(SUMMARIES.insert(), [*(field.name for field in fields(Summary)), "folded"])
_SET_LEAD = Prepared(
    update(SUMMARIES)
    .where(_COLUMN.house_id == bindparam("house"))
    .values(rank=case((_COLUMN.survey_id == bindparam("lead"), bindparam("of_house", type_=NUMBER)), else_=0))
)


class Summaries:
    def __init__(self, database: Database) -> None:
        self._database = database

    def put(self, summary: Summary) -> None:
        """Store the survey's row. It is inserted anew, which numbers it after every other and so lists it first."""
        self.put_many([summary])

    def put_many(self, summaries: Iterable[Summary]) -> None:
        """As `put` for each in turn."""
        rows: dict[str, dict[str, Any]] = {}
        for summary in summaries:
            row = {**vars(summary), "folded": _fold(f"{summary.title} {summary.search_text}")}
            for name in ("title", "search_text", "updated_at"):
                row[name] = row[name].replace("\0", " ")  # PostgreSQL takes no NUL.
            rows.pop(summary.survey_id, None)
            rows[summary.survey_id] = row
        if rows:
            with self._database.transaction():
                self._database.write(_DELETE, [{"survey_id": each} for each in rows])
                self._database.write(_INSERT, [*rows.values()])

    def set_lead(self, house_id: str, survey_id: str, rank: int) -> None:
        """Name the survey that stands for a house, and give it the house's rank, which is above 0."""
        self.set_leads([(house_id, survey_id, rank)])

    def set_leads(self, leads: Iterable[tuple[str, str, int]]) -> None:
        if rows := [{"house": house, "lead": survey, "of_house": rank} for house, survey, rank in leads]:
            with self._database.transaction():
                self._database.write(_SET_LEAD, rows)

    def remove(self, survey_id: str) -> None:
        with self._database.transaction():
            self._database.write(_DELETE, {"survey_id": survey_id})

    def get(self, survey_id: str) -> Summary | None:
        found = self._read(_ONE, survey_id=survey_id)
        return found[0] if found else None

    def get_many(self, survey_ids: Iterable[str]) -> list[Summary]:
        return [row for ids in chunks(survey_ids) for row in self._read(_MANY, ids=ids)]

    def of_house(self, house_id: str) -> list[Summary]:
        """The house's surveys, removed ones included, most recently put first."""
        return self._read(_OF_HOUSES, ids=[house_id])

    def of_houses(self, house_ids: Iterable[str]) -> dict[str, list[Summary]]:
        """As `of_house` for each."""
        found: dict[str, list[Summary]] = {each: [] for each in house_ids}
        for ids in chunks(found):
            for row in self._read(_OF_HOUSES, ids=ids):
                found[row.house_id].append(row)
        return found

    def houses_of(self, survey_ids: Iterable[str]) -> set[str]:
        return {row.house_id for ids in chunks(survey_ids) for row in self._database.read(_HOUSES, {"ids": ids})}

    def search(
        self,
        text: str = "",
        *,
        conclusion: str | None = None,
        urgent: bool | None = None,
        removed: bool | None = False,
        limit: int = 50,
        offset: int = 0,
    ) -> list[Summary]:
        """Rows whose title or search text holds every word, spaced or not, latest first. A filter of None is off."""
        matching = _LATEST_FIRST.where(*_filters(text, conclusion, urgent, removed))
        return self._read(matching.limit(max(limit, 0)).offset(max(offset, 0)))

    def count(
        self, text: str = "", *, conclusion: str | None = None, urgent: bool | None = None, removed: bool | None = False
    ) -> int:
        query = select(func.count()).select_from(SUMMARIES).where(*_filters(text, conclusion, urgent, removed))
        return int(self._database.read(query)[0][0])

    def leads(self, text: str = "", *, least: int = 1, limit: int = 50, offset: int = 0) -> tuple[list[Summary], int]:
        """A page of the rows that stand for houses of at least this rank, highest first; and how many there are."""
        matching = [*_filters(text, None, None, False), _COLUMN.rank >= least]
        page = _LATEST_FIRST.where(*matching).order_by(None).order_by(_COLUMN.rank.desc(), _COLUMN.seq.desc())
        total = self._database.read(select(func.count()).select_from(SUMMARIES).where(*matching))[0][0]
        return self._read(page.limit(max(limit, 0)).offset(max(offset, 0))), int(total)

    def followers(self) -> list[tuple[str, str]]:
        """The survey and the house of each row that is not removed, and does not stand for its house."""
        query = select(_COLUMN.survey_id, _COLUMN.house_id).where(*_filters("", None, None, False), _COLUMN.rank == 0)
        return [(row.survey_id, row.house_id) for row in self._database.read(query)]

    def stale(self, rules_version: str) -> list[str]:
        """Surveys summarised under another version, oldest first: putting them again in turn keeps their order."""
        other = (_COLUMN.rules_version < rules_version) | (_COLUMN.rules_version > rules_version)  # != skips the index
        rows = self._database.read(select(_COLUMN.seq, _COLUMN.survey_id).where(other))
        return [row.survey_id for row in sorted(rows)]

    def _read(self, query: Select[Any] | Prepared, **parameters: object) -> list[Summary]:
        return [Summary(*row) for row in self._database.read(query, parameters)]


def _filters(text: str, conclusion: str | None, urgent: bool | None, removed: bool | None) -> list[ColumnElement[bool]]:
    if len(text) > MAX_SEARCH_LENGTH:
        raise BadValue(f"A search may have at most {MAX_SEARCH_LENGTH} characters.", limit=MAX_SEARCH_LENGTH)
    wanted = {"conclusion": conclusion, "urgent": urgent, "removed": removed}
    unspaced = func.replace(_COLUMN.folded, " ", "")
    return [
        *(unspaced.contains(word, autoescape=True) for word in dict.fromkeys(_fold(text).split())),
        *(_COLUMN[name] == value for name, value in wanted.items() if value is not None),
    ]


def _fold(text: str) -> str:
    """Ignore case and width, as a Chinese keyboard types full-width digits. SQL would end the text at a NUL."""
    return unicodedata.normalize("NFKC", text).casefold().replace("\0", " ")
