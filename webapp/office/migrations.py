"""The history of the office's and the dashboard's tables. Append a step to change one; a released step is never edited.

A step spells out its own columns. One that read today's tables would do something else in every version.
"""

from __future__ import annotations

from typing import Any

from sqlalchemy import Boolean, Column, Connection, Double, Index, LargeBinary, MetaData, Table

from sync.migrations import Step, add_column
from sync.tables import NUMBER, TEXT


def _columns(kind: Any, names: str, *, nullable: bool = False, **options: Any) -> list[Column[Any]]:
    return [Column(name, kind, nullable=nullable, autoincrement=False, **options) for name in names.split()]


def _keys(kind: Any, names: str) -> list[Column[Any]]:
    return _columns(kind, names, primary_key=True)


def _create_first_office_tables(connection: Connection) -> None:
    schema = MetaData()

    def table(name: str, key: str, texts: str, *more: Any) -> None:
        Table(name, schema, *_keys(TEXT, key), *_columns(TEXT, texts), *more)

    table(
        "office_users",
        "login",
        "name role areas organisation training password",
        *_columns(Boolean, "personal disabled"),
    )
    table(
        "office_keys",
        "digest",
        "login kind label created_at",
        *_columns(NUMBER, "expires"),
        Index("ix_office_keys", "login"),
    )
    table("office_audit", "id", "at login action subject detail", Index("ix_office_audit", "subject", "id"))
    table("office_options", "key", "value")
    table("office_public_links", "link", "county township village contact", *_columns(Boolean, "closed"))
    table("office_rates", "key", "", *_columns(NUMBER, "used"), *_columns(NUMBER, "until", index=True))
    table("office_check_codes", "code", "survey_id blob", Index("ix_office_check_codes", "survey_id"))
    table("office_deliveries", "id", "at login name answer", *_columns(NUMBER, "changes blobs held"))
    schema.create_all(connection)


def _create_first_dashboard_tables(connection: Connection) -> None:
    schema = MetaData()
    Table(
        "index_rows",
        schema,
        *_keys(NUMBER, "turn"),
        *_columns(NUMBER, "seq"),
        *_columns(Double, "latitude longitude accuracy_m", nullable=True),
        *_columns(Boolean, "disputed signed"),
        *_columns(TEXT, "status urgent outcome job kind review county township village surveyor assigned address"),
        *_columns(TEXT, "id house_id survey_id built datum standard taxonomy date so_far alarm rules urgent_id"),
        *_columns(TEXT, "own_flags flags defects"),
        Index("ix_index_rows_id", "id", unique=True),
        Index("ix_index_rows_seq", "seq", unique=True),
        Index("ix_index_rows_house", "house_id"),
        Index("ix_index_rows_place", "county", "township", "village"),
        Index("ix_index_rows_position", "latitude", "longitude"),
        *(
            Index(f"ix_index_rows_{name}", name, "turn")
            for name in ("county", "status", "job", "kind", "review", "surveyor", "assigned")
        ),
    )
    Table("index_tags", schema, *_keys(TEXT, "tag"), *_keys(NUMBER, "turn"), sqlite_with_rowid=False)
    Table(
        "index_clues",
        schema,
        *_keys(TEXT, "clue house_id id"),
        Index("ix_index_clues_house", "house_id"),
        sqlite_with_rowid=False,
    )
    Table(
        "index_counts",
        schema,
        *_keys(TEXT, "area facet value status urgent"),
        *_columns(NUMBER, "n"),
        sqlite_with_rowid=False,
    )
    Table(
        "tasks",
        schema,
        *_keys(TEXT, "id"),
        *_columns(TEXT, "kind owner places query language state"),
        *_columns(Boolean, "personal"),
        *_columns(NUMBER, "total done failed started beat cursor"),
    )
    Table(
        "task_papers",
        schema,
        *_keys(TEXT, "task_id"),
        *_keys(NUMBER, "number"),
        *_columns(TEXT, "house_id survey_id name state erasures"),
        *_columns(LargeBinary, "pdf", nullable=True),
        Index("ix_task_papers_house", "house_id"),
    )
    schema.create_all(connection)


def _create_held_subjects(connection: Connection) -> None:
    texts = _columns(TEXT, "house_id county township village address alarm rules")
    Table("office_held_subjects", MetaData(), *_keys(TEXT, "subject"), *texts).create(connection)


def _drop_heartbeat(connection: Connection) -> None:
    """By making the table anew, since SQLite before 3.35 cannot drop a column."""
    tasks = Table(
        "tasks",
        MetaData(),
        *_keys(TEXT, "id"),
        *_columns(TEXT, "kind owner places query language state"),
        *_columns(Boolean, "personal"),
        *_columns(NUMBER, "total done failed started cursor"),
    )
    rows = connection.execute(tasks.select()).mappings().all()
    tasks.drop(connection)
    tasks.create(connection)
    for row in rows:
        connection.execute(tasks.insert(), dict(row))


def _create_programme(connection: Connection) -> None:
    schema = MetaData()

    def table(name: str, texts: str, numbers: str, *more: Index) -> None:
        Table(name, schema, *_keys(TEXT, "id"), *_columns(TEXT, texts), *_columns(NUMBER, numbers), *more)

    table("programme_terms", "county body", "year")
    table("programme_batches", "county date terms login", "year number")
    table(
        "programme_entries",
        "house_id kind county batch date detail reason erasures login",
        "year fen",
        Index("ix_programme_entries_house", "house_id"),
        Index("ix_programme_entries_kind", "kind", "batch"),
    )
    schema.create_all(connection)


def _create_programme_index(connection: Connection) -> None:
    schema = MetaData()
    Table(
        "index_households",
        schema,
        *_keys(TEXT, "house_id"),
        *_columns(NUMBER, "people", nullable=True),
        *_columns(TEXT, "hardship household"),
        *_columns(Boolean, "only_home subsidised", nullable=True),
        sqlite_with_rowid=False,
    )
    Table(
        "index_costs",
        schema,
        *_keys(TEXT, "house_id"),
        *_columns(NUMBER, "risk"),
        *_columns(NUMBER, "cost standard_cost standard_risk life_cost life_risk rebuild_cost", nullable=True),
        *_columns(Boolean, "due confirmed"),
        *_columns(TEXT, "county survey_id basis outlook materials measures"),
        Index("ix_index_costs_due", "due", "risk"),
    )
    Table(
        "index_ledger",
        schema,
        *_keys(TEXT, "house_id"),
        *_columns(TEXT, "county township village address payer batch work"),
        *_columns(TEXT, "listed planned begun finished accepted paid_on"),
        *_columns(NUMBER, "year number risk after fen paid stage rework"),
        *_columns(Boolean, "gone"),
        Index("ix_index_ledger_year", "year", "county"),
    )
    schema.create_all(connection)


def empty_index(connection: Connection) -> None:
    """List this step after one that changes what the index holds. An empty index is rebuilt when the office starts."""
    for name in ("index_rows", "index_tags", "index_clues", "index_counts"):
        connection.exec_driver_sql(f"DELETE FROM {name}")


OFFICE: list[Step] = [
    _create_first_office_tables,
    _create_held_subjects,
    add_column("office_users", Column("waiting", Boolean, nullable=False, server_default="0")),
    Table("office_roster_marks", MetaData(), *_keys(TEXT, "mark house_id")).create,
    Table(
        "office_evacuations",
        MetaData(),
        *_keys(TEXT, "id"),
        *_columns(TEXT, "survey_id told teller date people login"),
        Index("ix_office_evacuations", "survey_id", "id"),
    ).create,
    _create_programme,
]
DASHBOARD: list[Step] = [
    _create_first_dashboard_tables,
    add_column("index_rows", Column("risk", NUMBER, nullable=False, server_default="0")),
    add_column("index_rows", Column("was", TEXT, nullable=False, server_default="")),
    add_column("index_rows", Column("brief", TEXT, nullable=False, server_default="")),
    _drop_heartbeat,
    Table("office_houses_apart", MetaData(), *_keys(TEXT, "house_id other_id")).create,
    add_column("index_rows", Column("needs", TEXT, nullable=False, server_default="")),
    *(
        add_column("index_rows", Column(name, TEXT, nullable=False, server_default=""))
        for name in ("intensity", "problem", "works", "basis")
    ),
    _create_programme_index,
]
