"""A survey to which a later version has added answers."""

import pytest

from webapp.records import summaries


@pytest.mark.parametrize("key", ["made_up.leaning", "wall.leaning@z9-nowhere"])
@pytest.mark.parametrize(
    ("example", "conclusion"),
    [("brick-meets", "incomplete"), ("earth-demolish", "demolish")],
)
def test_an_answer_that_cannot_be_read_bars_a_pass_and_hides_no_failure(tab, key, example, conclusion):
    subject = f"survey:{tab.load(example).survey_id}"
    tab.store.record(subject, {f"answer:{key}": True}, author="Colleague", action="answer")
    summaries.refresh(tab.store, [subject])
    assert tab.conclusion() == tab.store.summaries.get(tab.survey_id).conclusion == conclusion
    assert conclusion != "incomplete" or "Update Anju" in tab.text()
    assert {tab.go(page).status for page in ("report/", "notice", "sections/walls")} == {200}
