"""A photo whose record has come before it."""

import pytest

from sync.exchange import synchronise
from tests.webapp.office.site import add_photo, add_survey
from webapp import dates
from webapp.errors import Refused
from webapp.records.loading import load_survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing
from webapp.reports.document import draft, files


def test_it_is_on_its_way_and_signing_waits(office):
    taker, colleague = office.join(), office.join()
    survey = add_survey(taker.store)
    photo = add_photo(taker.store, survey)
    office.sync(taker, colleague)

    def printed():
        document = draft(load_survey(colleague.store, survey.id), "en")
        return files(colleague.store, document)[f"photos/{photo.blob}.jpg"]

    def sign():
        return signing.sign(colleague.store, survey.id, Surveyor("A", training="Course 7"), date=dates.today())

    assert b"on its way" in printed()
    with pytest.raises(Refused, match="on their way: 1"):
        sign()
    colleague.store.blobs.put(b"a wall")
    assert (printed(), len(sign().reports)) == (b"a wall", 1)


def test_the_office_shows_that_it_is_on_its_way(office, reviewer):
    taker = office.join()
    survey = add_survey(taker.store)
    photo = add_photo(taker.store, survey)
    synchronise(taker, office.post, blobs=False)
    assert "on its way" in reviewer.get(f"/surveys/{survey.id}/report/photos/{photo.blob}.jpg").text
    office.sync(taker)
    assert reviewer.get(f"/surveys/{survey.id}/report/photos/{photo.blob}.jpg").data == b"a wall"
