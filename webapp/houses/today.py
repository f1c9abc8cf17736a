"""Today's visits: the houses that the office has given to this device's surveyor, and that nobody has surveyed."""

from __future__ import annotations

from typing import NamedTuple

from sync import Store
from sync.summaries import Summary
from webapp import dates
from webapp.device_sync.pending import Needs
from webapp.records import standing
from webapp.records.households.calls import Call
from webapp.records.model import house_subject
from webapp.sheets.addresses import door_order


class Visit(NamedTuple):
    summary: Summary
    needs: Needs
    late: bool

    @property
    def call(self) -> Call | None:
        return Call(*self.needs.call) if self.needs.call else None


class Today:
    """`due` is in the order of the doors, but for urgent houses. A house with nobody at home is due again next day."""

    def __init__(self, store: Store, mine: dict[str, Needs]) -> None:
        self._store, today = store, dates.today()
        self.due, self.called, self.later = list[Visit](), list[Visit](), list[Visit]()
        for row in sorted(store.summaries.get_many(mine), key=lambda row: (not row.urgent, door_order(row.title))):
            start, end = (needs := mine[row.survey_id]).dates
            visit = Visit(row, needs, "" < end < today)
            if not row.rank and not row.urgent and self._is_surveyed(row):
                continue
            if visit.call and (visit.call.date == today or (visit.call.outcome != "away" and not row.urgent)):
                self.called.append(visit)
            else:
                (self.later if start > today else self.due).append(visit)

    def _is_surveyed(self, row: Summary) -> bool:
        """As when a roster's house was merged with one that a surveyor had recorded."""
        house = standing.of_house(self._store, row.house_id)
        return bool(house and house.lead.appraises and house.lead.outcome not in standing.NOT_SURVEYED)

    def householders(self, visits: list[Visit]) -> dict[str, str]:
        """By house. A device that may not see names holds none."""
        held = self._store.private.get_many(house_subject(each.summary.house_id) for each in visits)
        return {subject.partition(":")[2]: details.get("householder", "") for subject, details in held.items()}
