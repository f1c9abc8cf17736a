"""Work that a purge overtook before the office had it. Whichever end learns of it tells the other."""

from collections.abc import Collection, Iterable, Sequence

from sync.canonical import decode
from sync.holding import Read
from sync.letters import MAX_ITEMS, Record
from sync.packs import Pack
from sync.personal_details import Entry
from sync.store import Store

_LOST = "sync.lost"


def purged_roots(store: Store, subjects: Iterable[str]) -> list[str]:
    """The roots of those of the subjects that have been purged."""
    return sorted({decode(row.body)["root"] for row in store.log.rows(store.log.purged(subjects)).values()})


def with_work(records: Sequence[tuple[Record, Read]]) -> list[str]:
    return [
        each.subject
        for each, found in records
        if isinstance(found, Pack) or (isinstance(found, Entry) and found.details)
    ]


class Losses:
    """A device's list of such roots."""

    def __init__(self, store: Store) -> None:
        self._settings = store.settings

    def untold(self) -> list[str]:
        """Those that the office does not know of."""
        return sorted(set(self._lists()["all"]) - set(self._lists()["told"]))[:MAX_ITEMS]

    def unseen(self) -> list[str]:
        """Those that the user has not taken note of."""
        return sorted(set(self._lists()["all"]) - set(self._lists()["seen"]))

    def add(self, roots: Collection[str], *, told: bool = False) -> None:
        if roots:
            lists = self._lists()
            for name in ("all", "told") if told else ("all",):
                lists[name] = sorted({*lists[name], *roots})
            self._settings.set(_LOST, lists)

    def mark_seen(self) -> None:
        lists = self._lists()
        self._settings.set(_LOST, {**lists, "seen": lists["all"]})

    def _lists(self) -> dict[str, list[str]]:
        return dict(self._settings.get(_LOST) or {"all": [], "told": [], "seen": []})
