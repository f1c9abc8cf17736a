"""The schema's history. Append a step to change it; a released step is never edited.

A step spells out its own columns. One that read today's tables would do something else in every version.
"""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Connection,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    create_engine,
    inspect,
    select,
    text,
)
from sqlalchemy.exc import DBAPIError
from sqlalchemy.schema import CreateColumn

from sync.database import Database
from sync.errors import NewerFormat, damaged
from sync.tables import META, NUMBER, TEXT

Step = Callable[[Connection], object]

_VERSION = "schema_version"


def add_column(table: str, column: Column[Any]) -> Step:
    """A step that adds a column, last. One that may not be null needs a `server_default`, for the rows that exist."""

    def step(connection: Connection) -> None:
        definition = CreateColumn(column).compile(dialect=connection.dialect)
        connection.exec_driver_sql(f'ALTER TABLE "{table}" ADD COLUMN {definition}')

    Table(table, MetaData(), column)
    return step


def _create_first_tables(connection: Connection) -> None:
    def key(name: str, kind: Any = TEXT) -> Column[Any]:
        return Column(name, kind, primary_key=True, autoincrement=False)

    def required(kind: Any, names: str, **options: Any) -> list[Column[Any]]:
        return [Column(name, kind, nullable=False, **options) for name in names.split()]

    schema = MetaData()
    for name in ("meta", "settings"):
        Table(name, schema, key("key"), *required(TEXT, "value"))
    Table("ticks", schema, key("seq", NUMBER), *required(TEXT, "tag"))
    Table(
        "logs",
        schema,
        key("subject"),
        *required(NUMBER, "seq moved"),
        *required(Boolean, "placed", index=True),
        *required(Boolean, "purged"),
        Column("root", TEXT, index=True),
        Column("scope", TEXT),
        *required(TEXT, "arrivals digest"),
        *required(LargeBinary, "body"),
        Index("ix_logs_seq", "seq", "scope"),
        Index("ix_logs_scope", "scope", "seq"),
    )
    Table(
        "private",
        schema,
        key("subject"),
        *required(NUMBER, "seq", index=True),
        *required(TEXT, "origin"),
        *required(LargeBinary, "body"),
    )
    Table(
        "summaries",
        schema,
        Column("seq", NUMBER, primary_key=True),
        *required(TEXT, "survey_id", unique=True),
        *required(TEXT, "house_id", index=True),
        *required(TEXT, "standard title search_text conclusion"),
        *required(Boolean, "urgent"),
        *required(Integer, "answered asked"),
        Column("cover", TEXT),
        *required(Boolean, "signed removed"),
        *required(TEXT, "rules_version", index=True),
        *required(TEXT, "updated_at folded"),
        Index("ix_summaries_filters", "removed", "seq", "conclusion", "urgent"),
    )
    Table(
        "links",
        schema,
        key("subject"),
        key("hash"),
        *required(Boolean, "small"),
        *required(TEXT, "state", index=True),
        Index("ix_links_hash", "hash"),
        sqlite_with_rowid=False,
    )
    Table("gone", schema, key("hash"), *required(Boolean, "swept", index=True))
    Table("pieces", schema, key("hash"), key("sender"), key("start", NUMBER), *required(LargeBinary, "data"))
    Table(
        "carried",
        schema,
        key("digest"),
        *required(NUMBER, "seq"),
        *required(TEXT, "token kind subjects blobs"),
        *required(Boolean, "personal"),
        *required(LargeBinary, "body"),
    )
    Table(
        "held",
        schema,
        key("id"),
        *required(NUMBER, "seq", index=True),
        *required(TEXT, "subject", index=True),
        *required(TEXT, "kind reason token device received_at"),
        Column("body", LargeBinary),
    )
    Table(
        "enrolment_codes",
        schema,
        key("digest"),
        *required(NUMBER, "expires"),
        *required(TEXT, "name grants nonce token"),
    )
    Table(
        "enrolments", schema, key("token"), *required(TEXT, "key name grants joined_at"), *required(Boolean, "revoked")
    )
    Table("contacts", schema, key("token"), key("device"), *required(TEXT, "mark seen_at progress"))
    Table("office_secrets", schema, key("key"))
    schema.create_all(connection)


def _create_follows_and_resends(connection: Connection) -> None:
    schema = MetaData()
    keys = [Column(name, TEXT, primary_key=True) for name in ("token", "root")]
    Table("follows", schema, *keys, Column("scope", TEXT, nullable=False))
    Table("resends", schema, Column("token", TEXT, primary_key=True), Column("seq", NUMBER, nullable=False))
    schema.create_all(connection)


def _add_standing_to_summaries(connection: Connection) -> None:
    add_column("summaries", Column("brief", TEXT, nullable=False, server_default=""))(connection)
    add_column("summaries", Column("rank", NUMBER, nullable=False, server_default="0"))(connection)
    connection.exec_driver_sql("CREATE INDEX ix_summaries_rank ON summaries (removed, rank, seq)")


def _create_damage(connection: Connection) -> None:
    keys = [Column(name, TEXT, primary_key=True) for name in ("kind", "name")]
    required = Column("seq", NUMBER, nullable=False), Column("accepted", Boolean, nullable=False)
    Table("damage", MetaData(), *keys, *required, Column("gathered", LargeBinary)).create(connection)


def _add_checksums_to_details(connection: Connection) -> None:
    add_column("private", Column("digest", TEXT, nullable=False, server_default=""))(connection)
    rows = [
        {"subject": subject, "digest": hashlib.sha256(subject.encode() + b"\n" + body).hexdigest()[:32]}
        for subject, body in connection.exec_driver_sql("SELECT subject, body FROM private")
        if isinstance(body, bytes)
    ]
    if rows:
        connection.execute(text("UPDATE private SET digest = :digest WHERE subject = :subject"), rows)


# The schema version is the number of steps that have been applied.
MIGRATIONS: list[Step] = [
    _create_first_tables,
    add_column("held", Column("discarded", Boolean, nullable=False, server_default="0")),
    _create_follows_and_resends,
    _add_standing_to_summaries,
    add_column("enrolments", Column("waiting", Boolean, nullable=False, server_default="0")),
    _create_damage,
    _add_checksums_to_details,
]


def schema_version(database: Database, steps: Sequence[Step] = MIGRATIONS, key: str = _VERSION) -> int:
    """Read the version without writing anything, and refuse a database that is not ours to change."""
    with database.snapshot(), database.connection() as connection:
        tables = inspect(connection).get_table_names()
        if not tables:
            return 0
        if META.name not in tables:
            raise damaged(database.path, "it has no schema version")
        found = connection.scalar(select(META.c.value).where(META.c.key == key))
        version = int(str(found)) if str(found).isdecimal() else 0
        if version < len(steps) and database.dialect == "sqlite":  # The number may be what is damaged.
            version = max(version, _steps_seen(connection, steps))
    if version > len(steps):
        raise NewerFormat("database", version, len(steps))
    return version


def _steps_seen(connection: Connection, steps: Sequence[Step]) -> int:
    """The number of the last step that changes columns, and leaves them as the database has them."""
    held, made, seen, engine = _columns(connection), set[tuple[Any, ...]](), 0, create_engine("sqlite://")
    with engine.connect() as trial, suppress(DBAPIError):
        for number, step in enumerate(steps, 1):
            step(trial)
            before, made = made, _columns(trial)
            if made != before and made <= held and held.isdisjoint(before - made):
                seen = number
    engine.dispose()
    return seen


def _columns(connection: Connection) -> set[tuple[Any, ...]]:
    query = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'"
    return set(map(tuple, connection.exec_driver_sql(query)))


def migrate(database: Database, steps: Sequence[Step] = MIGRATIONS, key: str = _VERSION) -> None:
    """Apply the missing steps, all or none."""
    with database.transaction():
        version = schema_version(database, steps, key)  # Under the lock: another process may have just done the work.
        with database.connection() as connection:
            for step in steps[version:]:
                step(connection)
        database.upsert(META, [{"key": key, "value": str(len(steps))}])
