"""How a survey is listed while it, or its house's record, is damaged. It keeps any warning, and never passes."""

from __future__ import annotations

from dataclasses import replace

from sqlalchemy import update

from rules.catalogue import VERSION
from sync import Store
from sync.summaries import Summary
from sync.tables import LOGS
from webapp.records import offers, standing
from webapp.records.model import House, as_text, house_subject, survey_subject


def summarise(store: Store, survey_id: str) -> Summary | None:
    """Store its row, from the last sound one. None if nothing says which house it belongs to."""
    before = store.summaries.get(survey_id) or _first_row(store, survey_id)
    if before is None:
        return None
    brief = standing.stored(survey_id, before.brief, urgent=before.urgent)
    if before.removed or brief.grade > standing.NOTHING_PROVEN:
        brief = brief._replace(finished=False, known_to=(), verdict=())
    else:
        brief = standing.unread(survey_id, urgent=before.urgent)._replace(standard=brief.standard, job=brief.job)
        before = replace(before, conclusion=standing.INCOMPLETE)
    after = replace(before, brief=brief.to_json(), signed=False, rules_version=VERSION)
    with store.transaction():
        store.summaries.put(after)
        if found := standing.of_house(store, after.house_id):
            store.summaries.set_lead(after.house_id, found.lead.survey_id, found.rank)
        unplaced = update(LOGS).where(LOGS.c.subject == survey_subject(survey_id), LOGS.c.root.is_(None))
        store.database.write(unplaced.values(root=house_subject(after.house_id)))  # for a backup to carry
    return after


def _first_row(store: Store, survey_id: str) -> Summary | None:
    for row in store.log.rows([survey_subject(survey_id)]).values():
        if row.root:
            state = store.readable_state(row.root)
            village, address = (as_text(state.values(name)) for name in ("village", "address"))
            house = House(row.root.partition(":")[2], village=village, address=address)
            named = (survey_id, house.id, offers.APPRAISAL.standard, house.title, f"{house.title} {house.number}")
            return Summary(*named, standing.INCOMPLETE, False, 0, 0, None, False, False, VERSION, "")
    return None
