import pytest

from sync import Store
from webapp.jobs import starting
from webapp.records import saving
from webapp.records.model import house_subject


@pytest.mark.parametrize("odd", [7, "x", [1], {}, {"latitude": "north", "longitude": 1, "order": "first"}])
def test_a_record_that_cannot_be_read_costs_nothing_but_itself(tmp_path, odd):
    with Store(tmp_path) as store:
        survey = starting.start_house(store, {"address": "1"}, author="A")
        store.record(house_subject(survey.house.id), {"position": odd}, author="A", action="describe")
        values = {"photo:a": odd, "report:b": odd, "answer:house.storeys": 2}
        found = saving.record(store, survey.id, values, author="A", action="answer")
        assert (found.house.position, found.photos, found.reports) == (None, (), ())
        assert found.given["house.storeys"] == 2
        assert found.state.values("photo:a") == (odd,)
