"""The steps decide what a database holds. These tests keep the two the same."""

import ast
import zipfile
from pathlib import Path

import pytest
from sqlalchemy import Column, MetaData, Table, create_engine, inspect

import sync.migrations
import sync.tables
from sync import Store
from sync.migrations import add_column
from sync.tables import TEXT
from webapp.office import maintenance, migrations, models
from webapp.office.index import tables as dashboard_tables

RELEASED = Path(__file__).parents[2] / "fixtures" / "1" / "office.zip"


def schema(file):
    """Each table's columns, key and indexes. The order of columns does not matter."""
    engine = create_engine(f"sqlite:///{file}")
    seen = inspect(engine)
    found = {
        table: (
            {each["name"]: (str(each["type"]), each["nullable"], each["default"]) for each in seen.get_columns(table)},
            seen.get_pk_constraint(table)["constrained_columns"],
            {each["name"]: (each["column_names"], each["unique"]) for each in seen.get_indexes(table)},
            sorted(each["column_names"] for each in seen.get_unique_constraints(table)),
            seen.get_table_options(table),
        )
        for table in seen.get_table_names()
    }
    engine.dispose()
    return found


def migrated(folder):
    with Store(folder) as store:
        maintenance.migrate(store)
    return schema(folder / "anju.sqlite3")


@pytest.fixture
def released(tmp_path):
    with zipfile.ZipFile(RELEASED) as archive:
        archive.extractall(tmp_path / "released")
    return next((tmp_path / "released").rglob("anju.sqlite3")).parent


def test_a_fresh_install_and_a_migrated_release_both_have_the_tables_that_the_code_describes(tmp_path, released):
    engine = create_engine(f"sqlite:///{tmp_path / 'described'}")
    for module in (sync.tables, models, dashboard_tables):
        module.SCHEMA.create_all(engine)
    engine.dispose()
    assert migrated(tmp_path / "fresh") == schema(tmp_path / "described")
    assert migrated(released) == schema(tmp_path / "described")


def test_a_column_and_a_table_are_added_once_to_a_fresh_install_and_to_a_release(tmp_path, released, monkeypatch):
    steps = [
        add_column("office_users", Column("desk", TEXT, nullable=False, server_default="")),
        Table("office_desks", MetaData(), Column("id", TEXT, primary_key=True)).create,
    ]
    monkeypatch.setattr(migrations, "OFFICE", [*migrations.OFFICE, *steps])
    fresh = migrated(tmp_path / "fresh")
    assert fresh["office_users"][0]["desk"] == ("VARCHAR", False, "''")
    assert "office_desks" in fresh
    assert migrated(released) == migrated(released) == fresh


@pytest.mark.parametrize("module", [sync.migrations, migrations])
def test_no_step_can_read_todays_tables(module):
    imported = {
        f"{node.module}.{alias.name}"
        for node in ast.walk(ast.parse(Path(module.__file__).read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    assert {name for name in imported if "tables" in name} <= {f"sync.tables.{n}" for n in ("META", "NUMBER", "TEXT")}
