"""Positions for a writer that runs beside others, and cannot know its real ones until it is next to commit.

It counts from a floor far above every real position. Nobody else sees those numbers: the commit moves them down.
"""

import json

from sqlalchemy import bindparam, case, func, select, update

from sync.canonical import encode_plain
from sync.database import Database
from sync.errors import failed
from sync.tables import CARRIED, DAMAGE, HELD, LOGS, NUMBER, PRIVATE, RESENDS, TICKS

_LOWEST, _ROOM = 2**52, 2**26

_FLOOR, _SHIFT = bindparam("floor", type_=NUMBER), bindparam("shift", type_=NUMBER)
_LAST_REAL = select(func.coalesce(func.max(TICKS.c.seq), 0)).where(TICKS.c.seq < _LOWEST)
_WRITTEN = select(LOGS.c.subject, LOGS.c.root, LOGS.c.arrivals).where(LOGS.c.seq > _FLOOR)
_MOVE_LOG = (
    update(LOGS)
    .where(LOGS.c.subject == bindparam("which"))
    .values(
        seq=LOGS.c.seq + _SHIFT,
        moved=LOGS.c.moved + case((LOGS.c.moved > _FLOOR, _SHIFT), else_=0),
        arrivals=bindparam("runs"),
    )
)
_MOVE_OTHERS = select(1).add_cte(
    *(
        update(table).where(table.c.seq > _FLOOR).values(seq=table.c.seq + _SHIFT).cte(f"in_{table.name}")
        for table in (TICKS, PRIVATE, HELD, DAMAGE, RESENDS, CARRIED)
    )
)


def floor(database: Database) -> int:
    """Each connection has its own, or one writer's tick would wait for another's of the same number."""
    return _LOWEST + _ROOM * int(database.read(select(func.pg_backend_pid()))[0][0])


def replace(database: Database, floor: int) -> None:
    """Call it in order, and last of all."""
    shift, rows = database.read(_LAST_REAL)[0][0] - floor, database.read(_WRITTEN, {"floor": floor})
    if strays := [row.subject for row in rows if (database.only or set()).isdisjoint((row.subject, row.root))]:
        raise failed(database.path, f"{strays[0]} was changed without its lock")
    by = {"floor": floor, "shift": shift}
    if rows:
        database.write(_MOVE_LOG, [by | {"which": row.subject, "runs": _moved(row.arrivals, **by)} for row in rows])
    database.read(_MOVE_OTHERS, by)


def _moved(arrivals: str, floor: int, shift: int) -> str:
    try:
        return encode_plain([[seq + shift * (seq > floor), *rest] for seq, *rest in json.loads(arrivals)]).decode()
    except (ValueError, TypeError):  # A damaged note is for `examine` to mend.
        return arrivals
