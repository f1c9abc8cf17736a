"""The tables as they are today. A change here needs a step in migrations.py; a test holds the two together."""

from typing import Any

from sqlalchemy import BigInteger, Index, Integer, MetaData, String, Table
from sqlmodel import Field, SQLModel

SCHEMA = MetaData()
# Compared byte by byte on both databases, so that a range of text is a prefix.
# PostgreSQL refuses the SQL that SQLAlchemy writes for `between` on such text. Use two comparisons.
TEXT = String().with_variant(String(collation="C"), "postgresql")
NUMBER = BigInteger().with_variant(Integer, "sqlite")


def _text(**options: Any) -> Any:
    return _column(TEXT, options)


def _number(**options: Any) -> Any:
    return _column(NUMBER, options)


def _column(kind: Any, options: dict[str, Any]) -> Any:
    return Field(sa_type=kind, **options)


class _Row(SQLModel):
    metadata = SCHEMA


class MetaRow(_Row, table=True):
    """Facts about the store itself: its schema versions and its device id."""

    __tablename__ = "meta"
    key: str = _text(primary_key=True)
    value: str = _text()


class SettingRow(_Row, table=True):
    __tablename__ = "settings"
    key: str = _text(primary_key=True)
    value: str = _text()


class TickRow(_Row, table=True):
    """Each write takes the next positions and a random tag, so a store put back cannot pass for its later self."""

    __tablename__ = "ticks"
    seq: int = _number(primary_key=True, sa_column_kwargs={"autoincrement": False})
    tag: str = _text()


class LogRow(_Row, table=True):
    """A subject's whole history, or the marker of its purge. `root`, `scope` and `moved` are set by placing.py."""

    __tablename__ = "logs"
    __table_args__ = (Index("ix_logs_seq", "seq", "scope"), Index("ix_logs_scope", "scope", "seq"))
    subject: str = _text(primary_key=True)
    seq: int = _number()
    moved: int = _number()
    placed: bool = Field(index=True)
    purged: bool
    root: str | None = _text(index=True)
    scope: str | None = _text()
    arrivals: str = _text()
    digest: str = _text()
    body: bytes


class PrivateRow(_Row, table=True):
    __tablename__ = "private"
    subject: str = _text(primary_key=True)
    seq: int = _number(index=True)
    origin: str = _text()
    body: bytes
    digest: str = _text(sa_column_kwargs={"server_default": ""})


class SummaryRow(_Row, table=True):
    """A Summary, with the counter that orders lists and the folded text that searches read."""

    __tablename__ = "summaries"
    __table_args__ = (
        Index("ix_summaries_filters", "removed", "seq", "conclusion", "urgent"),
        Index("ix_summaries_rank", "removed", "rank", "seq"),
    )
    seq: int | None = _number(default=None, primary_key=True)
    survey_id: str = _text(unique=True)
    house_id: str = _text(index=True)
    standard: str = _text()
    title: str = _text()
    search_text: str = _text()
    conclusion: str = _text()
    urgent: bool
    answered: int
    asked: int
    cover: str | None = _text()
    signed: bool
    removed: bool
    rules_version: str = _text(index=True)
    updated_at: str = _text()
    folded: str = _text()
    brief: str = _text(sa_column_kwargs={"server_default": ""})
    rank: int = _number(sa_column_kwargs={"server_default": "0"})


class LinkRow(_Row, table=True):
    """A blob that a subject names, and on a device how far it has travelled."""

    __tablename__ = "links"
    __table_args__ = (Index("ix_links_hash", "hash"), {"sqlite_with_rowid": False})
    subject: str = _text(primary_key=True)
    hash: str = _text(primary_key=True)
    small: bool
    state: str = _text(index=True)


class GoneRow(_Row, table=True):
    """A blob of a purged subject."""

    __tablename__ = "gone"
    hash: str = _text(primary_key=True)
    swept: bool = Field(index=True)


class PieceRow(_Row, table=True):
    """Part of a blob on its way in. It is in the database so that any worker can take the next."""

    __tablename__ = "pieces"
    hash: str = _text(primary_key=True)
    sender: str = _text(primary_key=True)
    start: int = _number(primary_key=True)
    data: bytes


class CarriedRow(_Row, table=True):
    """Another device's letter, which a courier passes on unchanged."""

    __tablename__ = "carried"
    digest: str = _text(primary_key=True)
    seq: int = _number()
    token: str = _text()
    kind: str = _text()
    subjects: str = _text()
    blobs: str = _text()
    personal: bool
    body: bytes


class HeldRow(_Row, table=True):
    """A record that waits for review. A discarded one keeps its row, so that it is not listed again."""

    __tablename__ = "held"
    id: str = _text(primary_key=True)
    seq: int = _number(index=True)
    subject: str = _text(index=True)
    kind: str = _text()
    reason: str = _text()
    token: str = _text()
    device: str = _text()
    received_at: str = _text()
    body: bytes | None
    discarded: bool = Field(sa_column_kwargs={"server_default": "0"})


class FollowRow(_Row, table=True):
    """A root outside a device's areas that it may still read and write, for as long as it may write `scope`."""

    __tablename__ = "follows"
    token: str = _text(primary_key=True)
    root: str = _text(primary_key=True)
    scope: str = _text()


class ResendRow(_Row, table=True):
    """The receipts that a device was given before this position are void, so it must send everything again."""

    __tablename__ = "resends"
    token: str = _text(primary_key=True)
    seq: int = _number()


class DamageRow(_Row, table=True):
    """Something found damaged. `gathered` is a pack of the changes that have come for a damaged history."""

    __tablename__ = "damage"
    kind: str = _text(primary_key=True)
    name: str = _text(primary_key=True)
    seq: int = _number()
    accepted: bool
    gathered: bytes | None


class CodeRow(_Row, table=True):
    __tablename__ = "enrolment_codes"
    digest: str = _text(primary_key=True)
    expires: int = _number()
    name: str = _text()
    grants: str = _text()
    nonce: str = _text()
    token: str = _text()


class EnrolmentRow(_Row, table=True):
    __tablename__ = "enrolments"
    token: str = _text(primary_key=True)
    key: str = _text()
    name: str = _text()
    grants: str = _text()
    joined_at: str = _text()
    revoked: bool
    waiting: bool = Field(sa_column_kwargs={"server_default": "0"})


class ContactRow(_Row, table=True):
    """A device id that has used a token, with what it last told the office."""

    __tablename__ = "contacts"
    token: str = _text(primary_key=True)
    device: str = _text(primary_key=True)
    mark: str = _text()
    seen_at: str = _text()
    progress: str = _text()


class SecretRow(_Row, table=True):
    """A key with which the office seals its purges."""

    __tablename__ = "office_secrets"
    key: str = _text(primary_key=True)


def _table(model: Any) -> Table:
    return SCHEMA.tables[str(model.__tablename__)]


# Queries use the tables directly: building a model for each row would cost more than the query.
META, SETTINGS, SUMMARIES = map(_table, (MetaRow, SettingRow, SummaryRow))
TICKS, LOGS, PRIVATE = map(_table, (TickRow, LogRow, PrivateRow))
LINKS, GONE, PIECES, CARRIED = map(_table, (LinkRow, GoneRow, PieceRow, CarriedRow))
HELD, CODES, ENROLMENTS, CONTACTS, SECRETS = map(_table, (HeldRow, CodeRow, EnrolmentRow, ContactRow, SecretRow))
FOLLOWS, RESENDS = map(_table, (FollowRow, ResendRow))
DAMAGE = _table(DamageRow)
