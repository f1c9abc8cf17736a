"""The index's tables. All is derived, and holds no name or number of a householder. A change needs a step in ../migrations.py."""

from __future__ import annotations

from typing import Any, NamedTuple

from sqlalchemy import Boolean, Column, Double, Index, MetaData, Table

from sync.tables import NUMBER, TEXT


class Row(NamedTuple):
    """One survey, or a house that has none. Of a house's rows, the one that stands for it has a `status`."""

    id: str  # the survey's, or the house's subject
    house_id: str
    survey_id: str = ""
    seq: int = 0  # in order of arrival, and never changed
    turn: int = 0  # the most pressing first: see ranking.py
    county: str = ""
    township: str = ""
    village: str = ""
    address: str = ""
    built: str = ""
    latitude: float | None = None  # WGS84
    longitude: float | None = None
    datum: str = ""  # in which the position was recorded
    accuracy_m: float | None = None
    standard: str = ""
    job: str = ""
    kind: str = ""
    taxonomy: str = "UNK"
    date: str = ""
    surveyor: str = ""  # who did it or, until then, who is to
    assigned: str = ""
    outcome: str = "unvisited"  # a conclusion, or unvisited, self_check or removed
    so_far: str = ""  # the worst that is proven while there is no conclusion, or a self-check's result
    alarm: str = ""  # what makes this survey urgent: survey or self_check
    defects: str = ""  # divided by SEPARATOR, as are the next two
    own_flags: str = ""  # those that the survey raises by itself
    flags: str = ""
    review: str = ""
    disputed: bool = False
    signed: bool = False
    rules: str = ""
    status: str = ""  # the house's: the outcome of an appraisal, or other_job; village for a village in danger
    urgent: str = ""  # as `alarm`, but on the row that stands for a house it may come from another survey
    urgent_id: str = ""  # that survey
    risk: int = 0  # the class; like `urgent`, the house's on the row that stands for it
    was: str = ""  # the house's status and urgency before new rules changed either, divided by SEPARATOR
    brief: str = "{}"  # what standing.py reads of the survey
    needs: str = ""  # the tests and decisions that it waits for; ALONE ends one that would settle it

    intensity: str = ""
    problem: str = ""  # the main one: its id, and its words in Chinese and English, divided by SEPARATOR
    works: str = ""  # `works.Progress`, divided by SEPARATOR, once a plan is confirmed
    basis: str = ""  # a digest of all that its plan depends on, besides prices

    @property
    def place(self) -> tuple[str, str, str]:
        return self.county, self.township, self.village


STAGES = ("listed", "planned", "begun", "finished", "accepted", "paid")


class Funded(NamedTuple):
    """A house in the ledger. Sums are in fen, and a stage that has no date is blank."""

    house_id: str
    county: str  # where it is now, or was when it was listed
    township: str
    village: str
    address: str
    payer: str  # the county whose budget it is in
    year: int
    batch: str
    number: int  # of the batch
    work: str
    risk: int  # when it was listed
    after: int  # the class that the work was to leave
    fen: int
    paid: int
    stage: int  # in STAGES
    listed: str
    planned: str
    begun: str
    finished: str
    accepted: str
    paid_on: str
    rework: int
    gone: bool  # purged

    @property
    def stage_id(self) -> str:
        return STAGES[self.stage]

    def date_of(self, stage: str) -> str:
        return str(getattr(self, stage)) if stage != "paid" else self.paid_on * (self.stage_id == "paid")


MATERIAL_PARTS = 10_000  # quantities are stored as whole numbers of this part of their unit
SEPARATOR, ALONE = "\x1f", "!"
SCHEMA = MetaData()


def parts(joined: str) -> list[str]:
    return joined.split(SEPARATOR) if joined else []


def _columns(kind: Any, names: str, *, key: bool = False, nullable: bool = False) -> list[Column[Any]]:
    return [Column(name, kind, primary_key=key, nullable=nullable, autoincrement=False) for name in names.split()]


ROWS = Table(
    "index_rows",
    SCHEMA,
    *_columns(NUMBER, "turn", key=True),  # so SQLite keeps the table itself in the order of the lists
    *_columns(NUMBER, "seq"),
    *_columns(Double, "latitude longitude accuracy_m", nullable=True),
    *_columns(Boolean, "disputed signed"),
    *_columns(TEXT, "status urgent outcome job kind review county township village surveyor assigned address"),
    *_columns(TEXT, "id house_id survey_id built datum standard taxonomy date so_far alarm rules urgent_id"),
    *_columns(TEXT, "own_flags flags defects"),
    Column("risk", NUMBER, nullable=False, server_default="0"),
    *(Column(name, TEXT, nullable=False, server_default="") for name in ("was", "brief", "needs")),
    *(Column(name, TEXT, nullable=False, server_default="") for name in ("intensity", "problem", "works", "basis")),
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
ROW = [ROWS.c[name] for name in Row._fields]

# What a row may have several of, or only rarely has: defects, flags and disputes.
TAGS = Table(
    "index_tags", SCHEMA, *_columns(TEXT, "tag", key=True), *_columns(NUMBER, "turn", key=True), sqlite_with_rowid=False
)
# What two houses should not have in common.
CLUES = Table(
    "index_clues",
    SCHEMA,
    *_columns(TEXT, "clue house_id id", key=True),
    Index("ix_index_clues_house", "house_id"),
    sqlite_with_rowid=False,
)
COUNTS = Table(
    "index_counts",
    SCHEMA,
    *_columns(TEXT, "area facet value status urgent", key=True),
    *_columns(NUMBER, "n"),
    sqlite_with_rowid=False,
)

HOUSEHOLDS = Table(
    "index_households",
    SCHEMA,
    *_columns(TEXT, "house_id", key=True),
    *_columns(NUMBER, "people", nullable=True),
    *_columns(TEXT, "hardship household"),
    *_columns(Boolean, "only_home subsidised", nullable=True),
    sqlite_with_rowid=False,
)
# In fen, with the risk class that each package would leave. `cost` is the one that lists show.
COSTS = Table(
    "index_costs",
    SCHEMA,
    *_columns(TEXT, "house_id", key=True),
    *_columns(NUMBER, "risk"),
    *_columns(NUMBER, "cost standard_cost standard_risk life_cost life_risk rebuild_cost", nullable=True),
    *_columns(Boolean, "due confirmed"),
    *_columns(TEXT, "county survey_id basis outlook"),
    *_columns(TEXT, "materials"),  # JSON: by package, the quantity of each
    *_columns(TEXT, "measures"),  # JSON: by measure, the quantity and cost at each place
    Index("ix_index_costs_due", "due", "risk"),
)
LEDGER = Table(
    "index_ledger",
    SCHEMA,
    *_columns(TEXT, "house_id", key=True),
    *_columns(TEXT, "county township village address payer batch work listed planned begun finished accepted paid_on"),
    *_columns(NUMBER, "year number risk after fen paid stage rework"),
    *_columns(Boolean, "gone"),
    Index("ix_index_ledger_year", "year", "county"),
)
FUNDED = [LEDGER.c[name] for name in Funded._fields]

INDEX_TABLES = (ROWS, TAGS, CLUES, COUNTS, HOUSEHOLDS, COSTS, LEDGER)
