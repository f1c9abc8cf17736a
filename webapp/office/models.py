"""The office's own tables. They share the store's database. A change here needs a step in migrations.py."""

from __future__ import annotations

from typing import Any

from sqlalchemy import Boolean, Column, Index, MetaData, Table

from sync.tables import NUMBER, TEXT

SCHEMA = MetaData()


def _table(name: str, key: str, texts: str, *more: Any) -> Table:
    columns = (Column(each, TEXT, nullable=False) for each in texts.split())
    return Table(f"office_{name}", SCHEMA, Column(key, TEXT, primary_key=True), *columns, *more)


def _flag(name: str) -> Column[bool]:
    return Column(name, Boolean, nullable=False)


def _number(name: str, **options: Any) -> Column[int]:
    return Column(name, NUMBER, nullable=False, **options)


USERS = _table(
    "users",
    "login",
    "name role areas organisation training password",
    _flag("personal"),
    _flag("disabled"),
    Column("waiting", Boolean, nullable=False, server_default="0"),
)
# Sessions and API tokens, by their hashes.
KEYS = _table("keys", "digest", "login kind label created_at", _number("expires"), Index("ix_office_keys", "login"))
AUDIT = _table("audit", "id", "at login action subject detail", Index("ix_office_audit", "subject", "id"))
OPTIONS = _table("options", "key", "value")
PUBLIC_LINKS = _table("public_links", "link", "county township village contact", _flag("closed"))
RATES = _table("rates", "key", "", _number("used"), _number("until", index=True))
CHECK_CODES = _table("check_codes", "code", "survey_id blob", Index("ix_office_check_codes", "survey_id"))
DELIVERIES = _table("deliveries", "id", "at login name answer", *map(_number, ("changes", "blobs", "held")))
# What each subject with held records would be if they were accepted.
HELD_SUBJECTS = _table("held_subjects", "subject", "house_id county township village address alarm rules")
ROSTER_MARKS = _table("roster_marks", "mark", "", Column("house_id", TEXT, primary_key=True))

# Check codes and held subjects are derived from the log, and the others are of the moment.
KEPT = (USERS, AUDIT, OPTIONS, PUBLIC_LINKS, ROSTER_MARKS)
