"""A device's list of houses: what each row says, and the filters."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rules.catalogue import STANDARDS
from rules.engine import Conclusion
from sync import Store
from sync.log import HISTORY
from sync.summaries import Summary
from webapp.device_sync import joining, pending, policy
from webapp.device_sync.pending import Needs
from webapp.houses.today import Today
from webapp.records import offers, standing, surveyor
from webapp.records.areas import device_subject
from webapp.records.model import survey_subject
from webapp.records.standing import INCOMPLETE, URGENT_RANK, Brief, Standing
from webapp.records.summaries import reassessed, surveys_of

MOST_RECENT = 30  # surveys that are looked through for this device's own
_OF_SURVEYS: dict[str, dict[str, Any]] = {INCOMPLETE: {"conclusion": INCOMPLETE}, "removed": {"removed": True}}


@dataclass(frozen=True)
class Row:
    summary: Summary
    offer: offers.Offer
    conclusion: Conclusion
    house: Standing | None
    stays: bool
    unsent: bool
    needs: Needs
    reassessed: bool
    damaged: bool
    outdated: bool


class Listing:
    """Houses, each by the survey that stands for it. A filter for work still to do lists the surveys that need it."""

    def __init__(self, store: Store) -> None:
        self._store, self._needs = store, pending.current(store)
        device = policy.device(store)
        self._damaged = set(surveys_of(store, store.damage.names(HISTORY)))
        self.joined = device.joined
        self._unsent = set(surveys_of(store, device.unsent())) if self.joined else set()
        me = {_plain(name) for name in (surveyor.current(store).name, joining.membership(store).device) if name}
        tests: dict[str, Callable[[Needs], object]] = {
            "assigned": lambda needs: me.intersection(map(_plain, needs.assigned.split(" / "))),
            "visit": lambda needs: needs.visit,
            "returned": lambda needs: needs.standing == "returned",
            "disputed": lambda needs: needs.disputed,
        }
        # The surveys that each further filter finds.
        self.groups = {name: {id for id, each in self._needs.items() if test(each)} for name, test in tests.items()}
        left = _left_behind(store, self.groups["visit"]) | _spare(store, self.groups["visit"])
        self.groups |= {name: self.groups[name] - left for name in ("assigned", "visit")}
        self.groups["unsent"] = self._unsent
        changed = {id: (each, store.summaries.get(id)) for id, each in reassessed(store).items()}
        news = [row for each, row in changed.values() if row and each.holds_for(row)]
        self.groups["reassessed"] = {row.survey_id for row in news}
        self.houses_reassessed = len({row.house_id for row in news})

    @property
    def today(self) -> Today:
        return Today(self._store, {id: self._needs[id] for id in self.groups["assigned"] & self.groups["visit"]})

    def of_houses(self, only: str) -> bool:
        return only not in self.groups and only not in _OF_SURVEYS

    @property
    def under_way(self) -> Summary | None:
        """The survey that was last worked on here, if it has no conclusion yet. Its house may be far down the list."""
        latest = next(filter(self._is_own, self._store.summaries.search(limit=MOST_RECENT)), None)
        return latest if latest and latest.conclusion == INCOMPLETE else None

    def _is_own(self, row: Summary) -> bool:
        if row.survey_id in self._damaged or self._needs.get(row.survey_id, Needs()).visit:
            return False
        changes = self._store.log.readable(survey_subject(row.survey_id))
        return any(each.device == self._store.device_id and each.action != "assess" for each in changes)

    def page(self, text: str, only: str, *, limit: int, offset: int) -> tuple[list[Row], int]:
        """Its rows, the most pressing first, and how many there are on all pages."""
        summaries = self._store.summaries
        if self.of_houses(only):
            found, total = summaries.leads(
                text, least=URGENT_RANK if only == "urgent" else 1, limit=limit, offset=offset
            )
            return [self.row(each) for each in found], total
        every = summaries.search(text, limit=summaries.count(removed=None), **_OF_SURVEYS.get(only, {"removed": None}))
        found = [each for each in every if only in _OF_SURVEYS or each.survey_id in self.groups[only]]
        found.sort(key=lambda each: -(each.rank or _brief(each).rank))
        return [self.row(each) for each in found[offset : offset + limit]], len(found)

    def row(self, summary: Summary) -> Row:
        id, brief = summary.survey_id, _brief(summary)
        standard = STANDARDS[summary.standard]
        return Row(
            summary,
            offers.OFFERS.get(brief.job, offers.APPRAISAL),
            standard.conclusions.get(summary.conclusion, standard.incomplete),
            standing.of_house(self._store, summary.house_id),
            policy.stays(self._store, summary.house_id),
            id in self._unsent,
            self._needs.get(id, Needs()),
            id in self.groups["reassessed"],
            id in self._damaged,
            brief.outdated,
        )


def _left_behind(store: Store, waiting: set[str]) -> set[str]:
    """Of the surveys that wait for a visit, those in an area that the office has since taken from this device."""
    told = store.log.readable(device_subject(policy.device(store).link.token)) if waiting else []
    if sum("areas" in each.values for each in told) < 2:
        return set()
    own = tuple("".join(f"{part} " for part in area if part) for area in joining.membership(store).areas)
    return {row.survey_id for row in store.summaries.get_many(waiting) if not row.search_text.startswith(own)}


def _spare(store: Store, waiting: set[str]) -> set[str]:
    """Of the surveys that wait for a visit, those whose house has had one."""
    behind = ((id, house_id) for id, house_id in store.summaries.followers() if id in waiting) if waiting else ()
    return {id for id, house_id in behind if (house := standing.of_house(store, house_id)) and house.is_spare(id)}


def _brief(summary: Summary) -> Brief:
    return standing.stored(summary.survey_id, summary.brief, urgent=summary.urgent)


def _plain(name: str) -> str:
    return "".join(name.split()).casefold()
