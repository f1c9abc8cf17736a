"""The tables as they are today. A change here needs a step in migrations.py; a test holds the two together."""

from sqlalchemy import BigInteger, Boolean, Column, Index, Integer, LargeBinary, MetaData, String, Table

SCHEMA = MetaData()
# Compared byte by byte on both databases, so that a range of text is a prefix.
# PostgreSQL refuses the SQL that SQLAlchemy writes for `between` on such text. Use two comparisons.
TEXT = String().with_variant(String(collation="C"), "postgresql")
NUMBER = BigInteger().with_variant(Integer, "sqlite")

# Facts about the store itself: its schema versions and its device id.
META = Table(
    "meta",
    SCHEMA,
    Column("key", TEXT, primary_key=True),
    Column("value", TEXT, nullable=False),
)

SETTINGS = Table(
    "settings",
    SCHEMA,
    Column("key", TEXT, primary_key=True),
    Column("value", TEXT, nullable=False),
)

# Each write takes the next positions and a random tag, so a store put back cannot pass for its later self.
TICKS = Table(
    "ticks",
    SCHEMA,
    Column("seq", NUMBER, primary_key=True, autoincrement=False),
    Column("tag", TEXT, nullable=False),
)

# A subject's whole history, or the marker of its purge. `root`, `scope` and `moved` are set by scopes.py.
LOGS = Table(
    "logs",
    SCHEMA,
    Column("subject", TEXT, primary_key=True),
    Column("seq", NUMBER, nullable=False),
    Column("moved", NUMBER, nullable=False),
    Column("placed", Boolean, nullable=False, index=True),
    Column("purged", Boolean, nullable=False),
    Column("root", TEXT, index=True),
    Column("scope", TEXT),
    Column("arrivals", TEXT, nullable=False),
    Column("digest", TEXT, nullable=False),
    Column("body", LargeBinary, nullable=False),
    Index("ix_logs_scope", "scope", "seq"),
    Index("ix_logs_seq", "seq", "scope"),
)

PRIVATE = Table(
    "private",
    SCHEMA,
    Column("subject", TEXT, primary_key=True),
    Column("seq", NUMBER, nullable=False, index=True),
    Column("origin", TEXT, nullable=False),
    Column("body", LargeBinary, nullable=False),
    Column("digest", TEXT, nullable=False, server_default=""),
)

# A Summary, with the counter that orders lists and the folded text that searches read.
SUMMARIES = Table(
    "summaries",
    SCHEMA,
    Column("seq", NUMBER, primary_key=True),
    Column("survey_id", TEXT, nullable=False, unique=True),
    Column("house_id", TEXT, nullable=False, index=True),
    Column("standard", TEXT, nullable=False),
    Column("title", TEXT, nullable=False),
    Column("search_text", TEXT, nullable=False),
    Column("conclusion", TEXT, nullable=False),
    Column("urgent", Boolean, nullable=False),
    Column("answered", Integer, nullable=False),
    Column("asked", Integer, nullable=False),
    Column("cover", TEXT),
    Column("signed", Boolean, nullable=False),
    Column("removed", Boolean, nullable=False),
    Column("rules_version", TEXT, nullable=False, index=True),
    Column("updated_at", TEXT, nullable=False),
    Column("folded", TEXT, nullable=False),
    Column("brief", TEXT, nullable=False, server_default=""),
    Column("rank", NUMBER, nullable=False, server_default="0"),
    Index("ix_summaries_filters", "removed", "seq", "conclusion", "urgent"),
    Index("ix_summaries_rank", "removed", "rank", "seq"),
)

# A blob that a subject names, and on a device how far it has travelled.
LINKS = Table(
    "links",
    SCHEMA,
    Column("subject", TEXT, primary_key=True),
    Column("hash", TEXT, primary_key=True),
    Column("small", Boolean, nullable=False),
    Column("state", TEXT, nullable=False, index=True),
    Index("ix_links_hash", "hash"),
    sqlite_with_rowid=False,
)

# A blob of a purged subject.
GONE = Table(
    "gone",
    SCHEMA,
    Column("hash", TEXT, primary_key=True),
    Column("swept", Boolean, nullable=False, index=True),
)

# Part of a blob on its way in. It is in the database so that any worker can take the next.
PIECES = Table(
    "pieces",
    SCHEMA,
    Column("hash", TEXT, primary_key=True),
    Column("sender", TEXT, primary_key=True),
    Column("start", NUMBER, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

# Another device's letter, which a courier passes on unchanged.
CARRIED = Table(
    "carried",
    SCHEMA,
    Column("digest", TEXT, primary_key=True),
    Column("seq", NUMBER, nullable=False),
    Column("token", TEXT, nullable=False),
    Column("kind", TEXT, nullable=False),
    Column("subjects", TEXT, nullable=False),
    Column("blobs", TEXT, nullable=False),
    Column("personal", Boolean, nullable=False),
    Column("body", LargeBinary, nullable=False),
)

# A record that waits for review. A discarded one keeps its row, so that it is not listed again.
HELD = Table(
    "held",
    SCHEMA,
    Column("id", TEXT, primary_key=True),
    Column("seq", NUMBER, nullable=False, index=True),
    Column("subject", TEXT, nullable=False, index=True),
    Column("kind", TEXT, nullable=False),
    Column("reason", TEXT, nullable=False),
    Column("token", TEXT, nullable=False),
    Column("device", TEXT, nullable=False),
    Column("received_at", TEXT, nullable=False),
    Column("body", LargeBinary),
    Column("discarded", Boolean, nullable=False, server_default="0"),
)

# A root outside a device's areas that it may still read and write, for as long as it may write `scope`.
FOLLOWS = Table(
    "follows",
    SCHEMA,
    Column("token", TEXT, primary_key=True),
    Column("root", TEXT, primary_key=True),
    Column("scope", TEXT, nullable=False),
)

# The receipts that a device was given before this position are void, so it must send everything again.
RESENDS = Table(
    "resends",
    SCHEMA,
    Column("token", TEXT, primary_key=True),
    Column("seq", NUMBER, nullable=False),
)

# Something found damaged. `gathered` is a pack of the changes that have come for a damaged history.
DAMAGE = Table(
    "damage",
    SCHEMA,
    Column("kind", TEXT, primary_key=True),
    Column("name", TEXT, primary_key=True),
    Column("seq", NUMBER, nullable=False),
    Column("accepted", Boolean, nullable=False),
    Column("gathered", LargeBinary),
)

CODES = Table(
    "enrolment_codes",
    SCHEMA,
    Column("digest", TEXT, primary_key=True),
    Column("expires", NUMBER, nullable=False),
    Column("name", TEXT, nullable=False),
    Column("grants", TEXT, nullable=False),
    Column("nonce", TEXT, nullable=False),
    Column("token", TEXT, nullable=False),
)

ENROLMENTS = Table(
    "enrolments",
    SCHEMA,
    Column("token", TEXT, primary_key=True),
    Column("key", TEXT, nullable=False),
    Column("name", TEXT, nullable=False),
    Column("grants", TEXT, nullable=False),
    Column("joined_at", TEXT, nullable=False),
    Column("revoked", Boolean, nullable=False),
    Column("waiting", Boolean, nullable=False, server_default="0"),
)

# A device id that has used a token, with what it last told the office.
CONTACTS = Table(
    "contacts",
    SCHEMA,
    Column("token", TEXT, primary_key=True),
    Column("device", TEXT, primary_key=True),
    Column("mark", TEXT, nullable=False),
    Column("seen_at", TEXT, nullable=False),
    Column("progress", TEXT, nullable=False),
)

# A key with which the office seals its purges.
SECRETS = Table(
    "office_secrets",
    SCHEMA,
    Column("key", TEXT, primary_key=True),
)
