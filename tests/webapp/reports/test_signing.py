import hashlib
import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

from sync import Store
from sync.errors import MissingBlob
from tests.webapp.reports.reading import ANSWERS, words
from webapp.errors import Refused
from webapp.houses import erasure
from webapp.jobs import starting
from webapp.records import houses, saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import reviews
from webapp.records.loading import load_house, load_survey
from webapp.records.model import REPORT, NotFound, house_subject
from webapp.records.surveyor import Surveyor
from webapp.reports import signing
from webapp.survey import photos

SURVEYOR = Surveyor("Surveyor A", "A made-up office", "Course 7")
DETAILS = {"householder": "Holder <B> & \\1", "id_number": "000000199001010000", "phone": "000-1234"}
DAY = "2026-05-01"
WITHHELD = "(erased since signing)"


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path) as opened:
        yield opened


@pytest.fixture
def survey(store):
    started = starting.start_house(store, {"address": "No. 1", **DETAILS}, author="a")
    return edit(store, started, {"date": DAY} | {ANSWER + key: each for key, each in ANSWERS["brick-repair"].items()})


def edit(store, survey, values, **more):
    return saving.record(store, survey.id, values, author="a", action="answer", **more)


def sign(store, survey, surveyor=SURVEYOR, date=DAY, **more):
    return signing.sign(store, survey.id, surveyor, date=date, **more)


def printed(store, survey, language="en", which=-1):
    survey = load_survey(store, survey.id)
    return signing.frozen(store, survey, survey.reports[which].blob, language).html


def test_signing_records_the_report_and_prints_it_in_both_languages(store, survey):
    signed = sign(store, survey, seen=survey.seen)
    entry = signed.current_report
    assert (entry.order, entry.date, entry.surveyor, entry.conclusion) == (1, DAY, "Surveyor A", "repair")
    assert store.summaries.get(survey.id).signed
    text = words(printed(store, signed))
    assert all(each in text for each in (*DETAILS.values(), "Course 7", f"Issued by Surveyor A on {DAY}"))
    assert "DRAFT" not in text
    assert "有缺陷，需修复" in printed(store, signed, "zh")


def test_the_blob_holds_answers_findings_and_photos(store, survey):
    picture = SimpleNamespace(jpeg=b"picture", thumbnail=b"small", width=4, height=3, taken="")
    photos.attach(store, survey.id, picture, about="", author="a")
    signed = sign(store, survey)
    held = json.loads(store.blobs.get(signed.current_report.blob))
    assert (held["format"], held["conclusion"], held["answers"]) == (1, "repair", ANSWERS["brick-repair"])
    assert {"clause": "4.2.3-4", "member": "1-back", "outcome": "not_met"} in held["findings"]
    photos.remove(store, signed, signed.photos[0].id, author="a")
    document = signing.frozen(store, signed, signed.current_report.blob, "en")
    assert document.blobs == (hashlib.sha256(b"picture").hexdigest(),)


@pytest.mark.parametrize(
    "how, why",
    [
        ({"surveyor": Surveyor("Surveyor A")}, "training"),
        ({"surveyor": Surveyor(training="Course 7")}, "name"),
        ({"seen": "an older fingerprint"}, "changed since"),
        ({"seen": ""}, "changed since"),
        ({"date": "2026-04-30"}, "before 2026-05-01"),
        ({"date": "2026-02-30"}, "Write the date"),
    ],
)
def test_a_doubtful_signing_is_refused_and_stores_nothing(store, survey, how, why):
    with pytest.raises(Refused, match=why):
        sign(store, survey, **how)
    assert load_survey(store, survey.id).reports == ()
    assert list(store.blobs.hashes()) == []


def test_a_clock_that_was_reset_before_the_survey_cannot_sign(store, survey):
    edit(store, survey, {"date": "1970-01-01"})
    with pytest.raises(Refused, match="before 2021"):
        sign(store, survey, date="2020-12-31")
    with pytest.raises(Refused, match="1970-01-01 is before 2008"):
        sign(store, survey, date="2021-01-01")
    edit(store, survey, {"date": "2020-12-01"})
    assert sign(store, survey, date="2021-01-01").current_report


@pytest.mark.parametrize(
    "value, replaces", [(None, None), ({"value": 6.3, "unconfirmed": "copied"}, None), (6.31, [])], ids=str
)
def test_a_blank_unconfirmed_or_disputed_answer_prevents_signing(store, survey, value, replaces):
    edit(store, survey, {ANSWER + "plan.depth_m": value}, replaces=replaces)
    with pytest.raises(Refused, match="only as a draft"):
        sign(store, survey)


def test_signing_an_unchanged_survey_twice_keeps_one_report(store, survey):
    assert sign(store, survey).reports == sign(store, survey, date="2026-05-02").reports


def test_an_edit_leaves_the_report_alone_and_the_next_one_replaces_it(store, survey):
    before = printed(store, sign(store, survey))
    houses.describe(store, survey.house.id, {"address": "No. 2"}, author="a")
    assert edit(store, survey, {ANSWER + "wall.crack_mm@1-back": "none"}).current_report is None
    assert [each.order for each in sign(store, survey).reports] == [1, 2]
    assert printed(store, survey, which=0) == before
    assert "It replaces the earlier reports" in printed(store, survey)


def test_an_upgrade_leaves_the_report_alone_and_allows_a_new_one(store, survey, monkeypatch):
    before = printed(store, sign(store, survey))
    monkeypatch.setattr(signing, "VERSION", "later")
    assert len(sign(store, survey).reports) == 2
    assert printed(store, survey, which=0) == before


def test_a_corrected_surveyor_can_sign_again(store, survey):
    sign(store, survey)
    assert "Course 8" in printed(store, sign(store, survey, replace(SURVEYOR, training="Course 8")))


def test_neither_the_blob_nor_the_log_holds_personal_details_or_their_salt(store, survey):
    signed = sign(store, survey)
    private = store.private.get(house_subject(survey.house.id))
    lasting = store.blobs.get(signed.current_report.blob).decode() + repr(store.history(f"survey:{survey.id}"))
    assert len(private) == 2 * len(DETAILS) + 1
    assert not any(each in lasting for each in (*private.values(), "Holder"))
    assert signed.house.personal == DETAILS


def test_erasing_the_details_takes_them_off_the_report_for_good(store, survey):
    sign(store, survey)
    erasure.erase(store, survey.house.id)
    assert store.private.get(house_subject(survey.house.id)) == {}
    text = words(printed(store, survey))
    assert f"ID number {WITHHELD}" in text
    assert not any(each in text for each in DETAILS.values())


def test_a_corrected_detail_leaves_the_signed_report_as_it_was(store, survey):
    signed = sign(store, survey)
    before = printed(store, survey)
    houses.describe(store, survey.house.id, {"phone": "000-9999"}, author="a")
    corrected = load_survey(store, survey.id)
    assert (printed(store, survey), corrected.current_report) == (before, signed.current_report)
    assert f"Telephone {DETAILS['phone']}" in words(before)
    assert signing.details_corrected(store, corrected)
    assert "Telephone 000-9999" in words(printed(store, sign(store, survey)))


def test_emptying_the_details_and_typing_them_again_leaves_the_signed_report_as_it_was(store, survey):
    sign(store, survey)
    before = printed(store, survey)
    houses.describe(store, survey.house.id, dict.fromkeys(DETAILS, ""), author="a")
    assert (printed(store, survey), load_house(store, survey.house.id).personal) == (before, {})
    assert erasure.holds_details(store, survey.house.id)
    houses.describe(store, survey.house.id, DETAILS, author="a")
    assert printed(store, survey) == before
    assert not signing.details_corrected(store, load_survey(store, survey.id))


def test_text_that_looks_like_a_placeholder_stays_text(store, survey):
    typed = '<span data-personal="id_number"></span>'
    houses.describe(store, survey.house.id, {"note": typed, "address": typed, "householder": typed}, author="a")
    text = words(printed(store, sign(store, survey)))
    assert text.count(DETAILS["id_number"]) == 1
    assert f"Householder {typed}" in text


def test_only_this_surveys_reports_can_be_opened(store, survey):
    with pytest.raises(NotFound):
        signing.frozen(store, survey, store.blobs.put(b"{}"), "en")


def test_a_report_in_a_later_format_asks_for_an_upgrade(store, survey):
    entry = {"order": 1, "date": DAY, "surveyor": "B", "conclusion": "repair", "fingerprint": "x"}
    edit(store, survey, {REPORT + store.blobs.put(b'{"format": 2}'): entry})
    with pytest.raises(Refused, match="Upgrade"):
        printed(store, survey)


def test_a_damaged_report_is_an_error_and_can_be_signed_again(store, survey, tmp_path):
    (file,) = tmp_path.rglob(sign(store, survey).current_report.blob)
    file.write_bytes(file.read_bytes().replace(b"repair", b"meets"))
    with pytest.raises(MissingBlob, match="damaged"):
        printed(store, survey)
    assert "Not passed: repair" in printed(store, sign(store, survey))


@pytest.mark.parametrize("language", ["zh", "en"])
def test_each_signed_report_prints_the_code_that_the_office_looks_up(store, survey, language):
    sign(store, survey)
    houses.describe(store, survey.house.id, {"address": "No. 2"}, author="a")
    first, second = (reviews.check_code(survey.id, each) for each in sign(store, survey).reports)
    assert first in words(printed(store, survey, language, 0))
    assert second in words(printed(store, survey, language, 1))
    assert first not in printed(store, survey, language, 1)


def test_corrected_details_call_for_signing_again_but_erased_ones_do_not(store, survey):
    def corrected():
        return signing.details_corrected(store, load_survey(store, survey.id))

    sign(store, survey)
    assert not corrected()
    houses.describe(store, survey.house.id, {"address": "No. 1", **DETAILS, "householder": "Holder C"}, author="a")
    assert corrected()
    assert len(sign(store, survey).reports) == 2
    assert not corrected()
    assert "Holder C" in printed(store, survey)
    store.private.set(house_subject(survey.house.id), {})
    assert not corrected()


def test_a_reader_with_no_right_to_the_details_sees_none(store, survey):
    signed = sign(store, survey)
    text = words(signing.frozen(store, signed, signed.current_report.blob, "en", withhold=True).html)
    assert "Householder (withheld)" in text
    assert not any(each in text for each in DETAILS.values())
