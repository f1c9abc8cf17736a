"""What the office and other surveyors send, as a surveyor sees it."""

from tests.field.laptops import decide
from tests.webapp.cli.running import anju
from tests.webapp.office.site import EAST, WEST, add_survey, hand_in
from tests.webapp.screens import field
from webapp import dates
from webapp.jobs.self_check import storing
from webapp.office.devices.policy import changed
from webapp.records import areas
from webapp.records.model import survey_subject

DETAILS = "main form[data-warns]"


def set_intensity(office, intensity):
    office.store.record(areas.area_subject(EAST.county), {"intensity:": intensity}, author="", action="import")


def import_roster(reviewer, *rows):
    table = "\n".join(["门牌,户主,调查员", *rows])
    assert reviewer.post("/roster", data={"pasted": table, "confirm": "1", **EAST._asdict()}).status_code == 303


def test_a_returned_survey_shows_the_comment_at_its_item_until_it_is_approved(a, office, reviewer):
    a.house().sync()
    decide(reviewer, office, a, "return", about="plan.depth_m", text="<b>Measure</b> again")
    assert a.sync().listed("returned") == ["1号"]
    assert a.follow(".houses a").one("#review").get("data-standing") == "returned"
    assert "<b>Measure</b> again" in a.follow("#review a").text('[id="q-plan.depth_m"] .comment')
    assert a.enter("plan.depth_m", "6.1").listed("returned") == []
    assert a.go("result").one("#review").get("data-standing") == "corrected"
    a.sync()
    decide(reviewer, office, a, "approve")
    assert a.sync().go("result").one("#review").get("data-standing") == "approved"
    assert not a.go("sections/plan").all(".comment")


def test_the_return_of_an_unvisited_house_is_shown_and_answered_in_words(a, office, reviewer):
    import_roster(reviewer, "7号,张一,")
    url = f"/surveys/{a.sync().open('/').follow('.houses a').survey_id}"
    decide(reviewer, office, a, "return", about="", text="Go on Monday")
    assert a.sync().listed("returned") == ["7号"]
    assert "Go on Monday" in a.follow(".houses a").text("#review")
    assert a.submit("#answer-return", reply="They are away").sync().listed("returned") == []
    assert "They are away" in reviewer.visit(url).text("#decision")


def test_a_surveyor_cannot_undo_a_review(a, office, reviewer):
    a.house().sync()
    decide(reviewer, office, a, "return", about="", text="Add photos")
    review = a.sync().store.history(survey_subject(a.survey_id))[-1]
    assert (len(a.go("history").all(".history li")), a.all(".history form")) == (2, [])  # the house, its survey
    assert a.submit("header form", f"/surveys/{a.survey_id}/history/{review.id}/undo").status == 404


def test_details_written_two_ways_are_settled_by_either(a, b):
    a.house().sync()
    b.sync().at(a).go("house").submit(DETAILS, built="1990").sync()
    assert (
        a.go("house").submit(DETAILS, built="1995").sync().listed("disputed") == b.sync().listed("disputed") == ["1号"]
    )
    assert b.go("result").follow("#disputes a").one("#built").get("value") == "1990 / 1995"
    b.submit(DETAILS, built="1995").sync()
    assert (a.sync().listed("disputed"), a.survey.house.built) == ([], "1995")


def test_the_offices_intensity_is_not_asked_unless_the_township_is_in_doubt(a, office):
    a.house()  # at intensity 7
    set_intensity(office, "8")
    assert a.sync().start("2号").all('[id="q-site.intensity"]:not([open])')
    assert a.stored("site.intensity") == {"site.intensity": "8"}
    office.store.record(areas.area_subject(EAST.county), {"intensity:别的镇": "8(0.30g)"}, author="", action="import")
    a.sync().go("house").submit(DETAILS, township="别的镇")
    assert a.stored("site.intensity") == {"site.intensity": {"value": "8(0.30g)", "unconfirmed": "office"}}
    assert "From the office: please confirm" in a.start("3号", township="别镇").text(field("site.intensity"))


def test_a_roster_house_opens_as_a_visit(a, office, reviewer):
    import_roster(reviewer, "1号,示例甲,Surveyor A", "2号,示例乙,Surveyor B")
    set_intensity(office, "8")
    assert (a.sync().listed("visit"), a.listed("assigned")) == (["1号", "2号"], ["1号"])
    assert "示例甲" in a.follow(".houses a").text("#visit")
    assert a.submit("#visit").stored("site.intensity") == {"site.intensity": "8"}
    assert (a.survey.date, a.listed("visit"), a.listed("unsent")) == (dates.today(), ["2号"], ["1号"])


def test_an_undated_survey_needs_no_date_in_its_details_and_takes_its_first_answers(a, reviewer):
    import_roster(reviewer, "1号,示例甲,")
    a.sync().open("/").follow(".houses a").go("house").submit(DETAILS, built="约 1985 年")
    assert (a.status, a.survey.date, a.survey.house.built) == (200, "", "约 1985 年")
    assert a.go("sections/site").choose("house.use", "dwelling").survey.date == dates.today()


def test_a_self_check_opens_as_a_visit_with_its_answers_unconfirmed(a, office, monkeypatch):
    with monkeypatch.context() as earlier, office.store.transaction():
        earlier.setattr(dates, "today", lambda: "2025-01-02")
        place = storing.Area(*EAST)
        kept = storing.keep(office.store, {"kind": "masonry"}, {"address": "9号"}, place, token="", consent=True)
        changed(office.store, [survey_subject(kept.id)])
    assert "2025-01-02" in a.sync().open("/?only=visit").follow(".houses a").text("#self-check")
    assert "From the householder: please confirm" in a.submit("#visit").text(field("house.system"))
    assert a.survey.date == dates.today()


def test_a_colleagues_photos_come_as_previews_and_can_be_fetched(a, b):
    [photo] = a.house().add_photos().sync().survey.photos
    assert b.sync().open(f"/photos/{photo.thumbnail}.jpg").status == 200
    assert "not on this device yet: 1" in b.at(a).go("result").text("#elsewhere-photos")
    assert "to fetch: 1" in b.submit("#elsewhere-photos").text("#sync-status")
    assert b.called().open(f"/photos/{photo.blob}.jpg").response.data == a.store.blobs.get(photo.blob)
    assert not b.go("result").all("#elsewhere-photos")


def test_a_file_goes_by_a_colleagues_laptop_to_the_office_and_back(a, b, office, link, tmp_path):
    link.up = False
    assert "1 other device" in b.read(a.house().add_photos().sync_file()).text("#carried")
    there, back = tmp_path / "there.zip", tmp_path / "back.zip"
    anju("bundle", "write", there, "--data", b.store.folder)
    anju("bundle", "read", there, "--data", office.store.folder)
    assert office.exchange.progress([survey_subject(a.survey_id)]) == (1, 1)
    anju("bundle", "write", back, "--data", office.store.folder)
    assert "receipt" in anju("bundle", "read", back, "--data", b.store.folder).stdout
    assert a.listed("unsent") == ["1号"]
    assert "the office's receipt" in a.read(b.sync_file()).text()
    assert a.listed("unsent") == []


def test_a_wrong_file_is_named_and_changes_nothing(a, b, tmp_path):
    whole, before = a.house().sync_file(), b.store.position()
    for data, words in ((whole[:-30], "cut short"), (b"", "not a sync file"), (a.backup(), "A backup is restored")):
        assert words in b.read(data).text("#by-file .mistake")
        (file := tmp_path / "file.zip").write_bytes(data)
        assert words in anju("bundle", "read", file, "--data", b.store.folder, status=2).stderr
    assert b.store.position() == before
    assert "no Anju data" in anju("bundle", "write", tmp_path / "new.zip", "--data", tmp_path / "no", status=2).stderr
    assert "exists" in anju("bundle", "write", file, "--data", a.store.folder, status=2).stderr


def test_a_first_visit_asks_who_the_surveyor_is(a, reviewer):
    import_roster(reviewer, "1号,,", "2号,,")
    a.open("/settings").submit(DETAILS, surveyor="").sync().open("/?only=visit").follow(".houses a")
    assert a.one("#surveyor").get("value", "") == ""
    a.submit("#visit", surveyor="Surveyor C")
    assert a.store.history(survey_subject(a.survey_id))[-1].author == "Surveyor C"
    assert not a.open("/?only=visit").follow(".houses a").all("#surveyor")


def test_two_positions_are_both_shown_until_one_is_saved(a, b):
    a.house().sync()
    b.sync().at(a).go("house").submit(DETAILS, latitude="41.1", longitude="123.1").sync()
    assert a.go("house").submit(DETAILS, latitude="41.2", longitude="123.2").sync().listed("disputed") == ["1号"]
    assert all(each in a.go("house").text("#disputed-position") for each in ("41.1, 123.1", "41.2, 123.2"))
    assert a.submit(DETAILS).listed("disputed") == []


def test_a_reply_by_file_tells_of_records_that_the_office_holds(a, reviewer):
    add_survey(a.store, area=WEST)
    reply = hand_in(reviewer, a.sync_file()).submit(".delivery").response.data
    assert "set some of your records aside" in a.read(reply).text("#sync-held")


def test_home_offers_to_go_on_with_this_device_s_own_house_and_not_a_colleague_s(a, b):
    a.house("1号", without=("plan.depth_m",))
    b.house("2号", without=("plan.depth_m",)).sync()
    assert a.sync().open("/").text("#under-way").endswith("1号")
    assert not a.house("3号").open("/").all("#under-way")
