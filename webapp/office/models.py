"""The office's tables, in the store's database. A change here needs a step in migrations.py."""

from __future__ import annotations

from typing import Any

from sqlalchemy import Column, Index, MetaData, Table
from sqlmodel import Field, SQLModel

from sync.tables import NUMBER, TEXT

SCHEMA = MetaData()


def _column(kind: Any, **options: Any) -> Any:
    return Field(sa_type=kind, **options)


class _Model(SQLModel):
    metadata = SCHEMA


def table_of(model: type[_Model]) -> Table:
    return SCHEMA.tables[str(model.__tablename__)]


class Account(_Model, table=True):
    """A user as stored. The rest of the office works with `users.User`, which has no password."""

    __tablename__ = "office_users"
    login: str = _column(TEXT, primary_key=True)
    name: str = _column(TEXT)
    role: str = _column(TEXT)
    areas: str = _column(TEXT)  # JSON
    organisation: str = _column(TEXT)
    training: str = _column(TEXT)
    password: str = _column(TEXT, repr=False)  # its hash
    personal: bool
    disabled: bool
    waiting: bool = Field(sa_column_kwargs={"server_default": "0"})


class Key(_Model, table=True):
    """A log-in session or an API token, by its hash."""

    __tablename__ = "office_keys"
    __table_args__ = (Index("ix_office_keys", "login"),)
    digest: str = _column(TEXT, primary_key=True)
    login: str = _column(TEXT)
    kind: str = _column(TEXT)
    label: str = _column(TEXT)
    created_at: str = _column(TEXT)
    expires: int = _column(NUMBER)


class AuditEntry(_Model, table=True):
    __tablename__ = "office_audit"
    __table_args__ = (Index("ix_office_audit", "subject", "id"),)
    id: str = _column(TEXT, primary_key=True)
    at: str = _column(TEXT)
    login: str = _column(TEXT)
    action: str = _column(TEXT)
    subject: str = _column(TEXT)
    detail: str = _column(TEXT)


class Option(_Model, table=True):
    __tablename__ = "office_options"
    key: str = _column(TEXT, primary_key=True)
    value: str = _column(TEXT)


class PublicLink(_Model, table=True):
    __tablename__ = "office_public_links"
    link: str = _column(TEXT, primary_key=True)
    county: str = _column(TEXT)
    township: str = _column(TEXT)
    village: str = _column(TEXT)
    contact: str = _column(TEXT)
    closed: bool = False


class Rate(_Model, table=True):
    """How many tries a rate limit has counted, and when it forgets them."""

    __tablename__ = "office_rates"
    key: str = _column(TEXT, primary_key=True)
    used: int = _column(NUMBER, default=0)
    until: int = _column(NUMBER, index=True)


class Delivery(_Model, table=True):
    """A bundle that a user handed in."""

    __tablename__ = "office_deliveries"
    id: str = _column(TEXT, primary_key=True)
    at: str = _column(TEXT)
    login: str = _column(TEXT)
    name: str = _column(TEXT)
    answer: str = _column(TEXT)  # JSON, from which the reply is written
    changes: int = _column(NUMBER)
    blobs: int = _column(NUMBER)
    held: int = _column(NUMBER)


class Evacuation(_Model, table=True):
    """One entry in the record of an urgent house: who was told of it, when, and whether people have moved out."""

    __tablename__ = "office_evacuations"
    __table_args__ = (Index("ix_office_evacuations", "survey_id", "id"),)
    id: str = _column(TEXT, primary_key=True)  # in order of entry
    survey_id: str = _column(TEXT)  # the survey that makes it urgent
    told: str = _column(TEXT)  # codes, divided by spaces
    teller: str = _column(TEXT)
    date: str = _column(TEXT)
    people: str = _column(TEXT)
    login: str = _column(TEXT)


class Task(_Model, table=True):
    """What a user asked to have done in the background, and how far it has come."""

    __tablename__ = "tasks"
    id: str = _column(TEXT, primary_key=True)
    kind: str = _column(TEXT)
    owner: str = _column(TEXT)
    places: str = _column(TEXT)  # JSON, as is the next
    query: str = _column(TEXT, default="{}")
    language: str = _column(TEXT, default="")
    state: str = _column(TEXT)
    personal: bool = False
    total: int = _column(NUMBER)
    done: int = _column(NUMBER, default=0)
    failed: int = _column(NUMBER, default=0)
    started: int = _column(NUMBER)
    cursor: int = _column(NUMBER, default=0)  # the `seq` of the last survey assessed, or the bytes of PDF made


class Paper(_Model, table=True):
    """One report of an export. It is no blob, so an erasure removes it in its own commit, and no backup holds it."""

    __tablename__ = "task_papers"
    __table_args__ = (Index("ix_task_papers_house", "house_id"),)
    task_id: str = _column(TEXT, primary_key=True)
    number: int = _column(NUMBER, primary_key=True)
    house_id: str = _column(TEXT)
    survey_id: str = _column(TEXT)
    name: str = _column(TEXT)
    state: str = _column(TEXT)
    erasures: str = _column(TEXT)  # those of the house's personal details when the export began
    pdf: bytes | None = Field(default=None, repr=False)


class ProgrammeTerms(_Model, table=True):
    """A county's terms for a year. The programme's rows are only ever added, so a restore merges them."""

    __tablename__ = "programme_terms"
    id: str = _column(TEXT, primary_key=True)
    county: str = _column(TEXT)
    year: int = _column(NUMBER)
    body: str = _column(TEXT)  # JSON


class Batch(_Model, table=True):
    __tablename__ = "programme_batches"
    id: str = _column(TEXT, primary_key=True)
    county: str = _column(TEXT)
    year: int = _column(NUMBER)
    number: int = _column(NUMBER)
    date: str = _column(TEXT)
    terms: str = _column(TEXT)  # JSON, as they stood
    login: str = _column(TEXT)


class Entry(_Model, table=True):
    """One thing that a person decided or entered about a house's subsidy."""

    __tablename__ = "programme_entries"
    __table_args__ = (
        Index("ix_programme_entries_house", "house_id"),
        Index("ix_programme_entries_kind", "kind", "batch"),
    )
    id: str = _column(TEXT, primary_key=True, default="")
    house_id: str = _column(TEXT)
    kind: str = _column(TEXT)
    county: str = _column(TEXT, default="")
    year: int = _column(NUMBER, default=0)
    batch: str = _column(TEXT, default="")
    date: str = _column(TEXT, default="")
    fen: int = _column(NUMBER, default=0)
    detail: str = _column(TEXT, default="{}")  # JSON
    reason: str = _column(TEXT, default="", repr=False)  # erased with the household's details
    erasures: str = _column(TEXT, default="")  # those of the house when it was written
    login: str = _column(TEXT)


def _bulk(name: str, keys: str, texts: str, *more: Index) -> Table:
    """A Core table, for rows that are written in bulk as surveys and rosters arrive."""
    columns = [Column(each, TEXT, primary_key=True) for each in keys.split()]
    return Table(name, SCHEMA, *columns, *(Column(each, TEXT, nullable=False) for each in texts.split()), *more)


CHECK_CODES = _bulk("office_check_codes", "code", "survey_id blob", Index("ix_office_check_codes", "survey_id"))
# What each subject with held records would be if they were accepted.
HELD_SUBJECTS = _bulk("office_held_subjects", "subject", "house_id county township village address alarm rules")
ROSTER_MARKS = _bulk("office_roster_marks", "mark house_id", "")
# Houses that look alike, and that a reviewer found to be two. Each pair is here both ways round.
APART = _bulk("office_houses_apart", "house_id other_id", "")

# What a backup holds. Check codes and held subjects are derived from the log, and the others are of the moment.
_KEPT: tuple[type[_Model], ...] = (Account, AuditEntry, Option, PublicLink, Evacuation, ProgrammeTerms, Batch, Entry)
KEPT = (*map(table_of, _KEPT), ROSTER_MARKS, APART)
# What moves with an office to another database.
MOVED = tuple(each for each in SCHEMA.sorted_tables if each not in (table_of(Task), table_of(Paper)))
