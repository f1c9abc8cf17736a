import re
from datetime import date
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from rules.db11_1689_2019.field import Status
from rules.examples import heritage as made_up
from rules.examples.heritage import analysed, frame, listed, on
from tests.webapp.jobs.heritage.buildings import load, plan, send, tick
from tests.webapp.screens import field, upload
from webapp.jobs import starting
from webapp.jobs.heritage import attachments, comparing, drawings
from webapp.records import offers, saving
from webapp.records.loading import load_survey

SIZED = frame(2, 2) | on("timber_type", "inner_column", column_diameter_mm=360, column_unbraced_mm=4200)


def test_sound_unseen_and_hidden_stay_distinct_and_a_shortcut_fills_only_blanks(tab):
    load(tab, without=("column.seen",))
    assert set(plan(tab).values()) == {"unseen"}
    stale = tab.another()
    send(tab, "#axis-hidden-column", "#axis-hidden-column-C")
    send(tab, "#axis-sound-column", "#axis-sound-column-1")
    tick(tab.follow('#plan-column a[href$="@1-B2"]'), "column.seen@1-B2", "split")
    assert list(plan(tab).values()) == [
        *("sound", "unseen", "unseen"),
        *("sound", "not_met", "unseen"),
        *("hidden", "hidden", "hidden"),
    ]
    send(stale, "#sound-column")
    assert list(plan(tab).values()) == [*["sound"] * 4, "not_met", "sound", *["hidden"] * 3]
    send(tab.go("sections/column@1-B2"), '[id="answer-column.seen@1-B2"]', '[value="sound"]')
    assert tab.conclusion() == "incomplete"
    assert len(tab.all("#standing .tiles a")) == 3
    for value, stored in (("hidden", {"column.seen@1-A1": "hidden"}), ("", {})):
        send(tab.go("sections/column@1-A1"), '[id="answer-column.seen@1-A1"]', f'[value="{value}"]')
        assert tab.stored("column.seen@1-A1") == stored
        assert tab.one("#member [aria-pressed=true]").get("value") == value


def test_a_shortcut_speaks_only_for_the_storey_on_screen(tab):
    load(tab, frame(1, 1) | {"heritage.storeys": 2}, without=("column.seen",))
    send(tab.follow("#storeys a[href$='each=2']"), "#sound-column")
    assert sorted(tab.stored("column.seen")) == [f"column.seen@2-{mark}" for mark in ("A1", "A2", "B1", "B2")]


def test_a_defect_left_outside_a_shrunken_grid_can_still_be_opened(tab):
    load(tab, frame(1, 1) | {"column.seen@2-C5": ["split"]})
    assert tab.follow("#topic-column .tiles a").one("#member").get("data-status") == "not_met"


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("20", "Met 20 mm; limit ≤ 28 mm, 8 mm to spare"),  # 4200 / 150
        ("2.8cm", "Met 28 mm; limit ≤ 28 mm, exactly on it"),
        ("28.0001", "28.0001 mm; limit ≤ 28 mm, 0.0001 mm past it"),
    ],
)
def test_limit_and_margin_show_before_while_and_after_a_reading_is_typed(tab, typed, said):
    key = "column.head_shift_mm@1-B2"
    tick(load(tab, SIZED, page="column@1-B2"), "column.seen@1-B2", "lean")
    assert tab.text(".limit") == "limit ≤ 28 mm"
    assert said in tab.another().open(f"/surveys/{tab.survey_id}/margin?key={key}&value={typed}").text(".remark")
    assert tab.stored(key) == {}
    assert said in tab.enter(key, typed).text(f"{field(key)} .remark")


def test_a_half_typed_reading_shows_nothing_and_a_slip_is_queried(tab):
    tick(load(tab, SIZED, page="column@1-B2"), "column.seen@1-B2", "lean")
    assert tab.enter("timber_type.column_unbraced_mm@inner_column", "4.2").status == 422
    assert "Did you mean 4200 mm?" in tab.text(".mistake[role=alert]:not([hidden])")
    assert tab.go("margin?key=column.head_shift_mm@1-B2&value=2x").response.text == ""


def test_a_definition_is_copied_along_an_axis_but_no_condition_and_over_no_exception(tab):
    source = on("column", "1-A1", seen=["crack"], crack_depth_mm=30, type="own", diameter_mm=400, label="擎檐柱")
    load(tab, frame(2, 2) | source | {"column.diameter_mm@1-A3": 300}, ("column.seen@1-A2",), "column@1-A1")
    before = tab.stored()
    send(tab, "#copy", "#copy-Axis-A")
    assert {key: value for key, value in tab.stored().items() if before.get(key) != value} == {
        **on("column", "1-A2", type="own", diameter_mm=400, label="擎檐柱"),
        **on("column", "1-A3", type="own", label="擎檐柱"),
    }
    assert plan(tab)["1-A2"] == "unseen"
    assert tab.go("sections/column@1-A2").text("#member h2") == "A2 擎檐柱"


def test_walls_are_added_by_name_and_reopen_their_list(tab):
    load(tab, made_up.house())
    assert tab.conclusion() == "meets"
    send(tab.go("sections/members"), "#add-to-brick_wall", value="东山墙，<b>West</b>", storey="2", direction="cross")
    assert tab.text("#member h2") == "东山墙 (storey 2, across)"
    assert tab.follow("#next").text("#member h2") == "<b>West</b> (storey 2, across)"
    assert tab.conclusion() == "incomplete"
    for typed, why in (
        ({"value": "东山墙"}, "already"),
        ({"value": " , "}, "names"),
        ({"storey": "3"}, "no such storey"),
    ):
        send(
            tab.go("sections/members"),
            "#add-to-brick_wall",
            **{"value": "x", "storey": "2", "direction": "cross"} | typed,
        )
        assert (tab.status, why in tab.text("#add-to-brick_wall .mistake")) == (422, True)
    send(tab.go("sections/brick_wall@2-cross-1"), "#copy", "[id^='copy-storey']")
    assert list(tab.stored("brick_wall.thickness_mm@2-cross").values()) == [370] * 7


def test_closing_a_list_covers_only_the_members_that_were_shown(tab):
    load(tab, made_up.bridge(), ("key_part.listed",), "parts")
    send(tab.another(), "#add-to-key_part", value="Lions")
    send(tab, "#close-key_part")
    assert tab.stored("key_part.listed") == {"key_part.listed": ["rails"]}
    assert tab.all("#close-key_part button")


def test_a_member_is_struck_out_and_brought_back(tab):
    load(tab, page="column@1-B2").choose("column.present@1-B2", "false")
    assert "1-B2" not in plan(tab)
    tab.follow("#struck-column a").choose("column.present@1-B2", "true")
    assert plan(tab)["1-B2"] == "sound"


def test_two_surveyors_signs_are_both_shown_until_one_is_chosen(tab):
    key = "column.seen@1-B2"
    other = load(tab, page="column@1-B2").another()
    tick(tab, key, "split", "insects")
    send(other, f'[id="answer-{key}"]', '[value="hidden"]')
    assert tab.conclusion() != "meets"
    send(tab.go("sections/column@1-B2"), f'[id="answer-{key}"]', '[value="insects,split"]')
    assert tab.stored(key) == {key: ["insects", "split"]}


def gauge(tab):
    return load(tab, frame(1, 1) | listed("gauge", {"n": {"kind": "settlement"}}), page="gauge@n")


def read(tab, day, value):
    return send(tab, "form[id^=reading-]", date=day, reading=value)


def test_dated_readings_are_added_plotted_judged_and_removed(tab):
    gauge(tab)
    for day, value in (("2024-05-10", "5"), ("2024-03-10", "0"), ("2024-04-10", "２．６")):
        read(tab, day, value)
    assert tab.stored("gauge.readings") == {
        "gauge.readings_mm@n": {"2024-03-10": 0, "2024-04-10": 2.6, "2024-05-10": 5}
    }
    assert len(tab.all(".plot circle")) == 3
    for day, value, why in (
        ("2024-05-10", "4", "already has"),
        ("2024-02-30", "4", "Write the date"),
        ("2024-06-01", "x", "not a number"),
    ):
        assert why in read(tab, day, value).text(".mistake[role=alert]:not([hidden])")
        assert tab.one("[name=reading]").get("value") == value
    assert tab.conclusion() == "fails"  # over 2 mm in each of two months
    send(tab.go("sections/gauge@n"), "form[id^=readings-]", '[value="2024-05-10"]')
    assert list(tab.stored()["gauge.readings_mm@n"]) == ["2024-03-10", "2024-04-10"]


@pytest.mark.parametrize(("theirs", "choices"), [({"2024-04-10": 1}, 1), ({"2024-04-10": 1, "2024-03-10": 0.5}, 2)])
def test_readings_from_two_devices_are_merged_and_none_is_dropped(tab, theirs, choices):
    read(gauge(tab), "2024-03-10", "0")
    saving.record(
        tab.store, tab.survey_id, {"answer:gauge.readings_mm@n": theirs}, author="B", action="answer", replaces=[]
    )
    assert len(tab.go("sections/gauge@n").all("button[name=keep]")) == choices
    send(tab, "form[id^=readings-]", "[name=keep]")
    assert (list(tab.stored()["gauge.readings_mm@n"]), tab.survey.disputed) == (["2024-03-10", "2024-04-10"], [])


def test_an_analysis_is_pending_until_it_has_author_method_and_date_and_keeps_its_file(tab):
    load(tab, made_up.old_hall_analysed(), ("analysis.sections",), "analyses")
    tab.choose("analysis.sections_result", "satisfactory").choose("analysis.sections_complete", "true")
    tab.enter("analysis.sections_author", "Made-up firm").enter("analysis.sections_method", "Made-up model")
    tab.enter("analysis.sections_qualification", "Class 1")
    assert tab.conclusion() == "incomplete"
    assert [each.get("data-conclusion") for each in tab.all(".part")] == ["meets", "incomplete", "meets"]
    assert tab.follow("#part-structure a").enter("analysis.sections_date", "2024年5月31日").conclusion() == "meets"

    form = '[id="file-analysis.sections_attachment"]'
    assert "empty" in send(tab.go("sections/analyses"), form, file=upload(b"", "a.pdf")).text(f"{form} .mistake")
    send(tab, form, file=upload(b"<script>1</script>", "计算书.html"))
    signed = tab.survey.fingerprint
    reply = tab.another().follow(f"{form} a").response
    assert (reply.data, reply.mimetype) == (b"<script>1</script>", "application/octet-stream")
    assert reply.headers["Content-Disposition"].startswith("attachment")
    send(tab, form, file=upload(b"corrected", "计算书.html"))
    assert [(each.name, each.size) for each in attachments.every(tab.survey)] == [("计算书.html", 9)]
    assert tab.survey.fingerprint != signed
    send(tab, form, "[name=remove]")
    assert (attachments.every(tab.survey), tab.stored("analysis.sections_attachment")) == ([], {})


def test_an_adverse_analysis_that_nobody_asked_for_can_be_entered_and_counts(tab):
    load(tab, page="analyses").one(f"#offers-ground_study {field('ground_study.bearing_result')}")
    assert tab.choose("ground_study.bearing_result", "unsatisfactory").conclusion() == "fails"
    assert tab.one("#part-site").get("data-conclusion") == "fails"


def test_the_engineers_decisions_stand_beside_the_conclusion(tab):
    load(tab, SIZED | on("column", "1-B2", seen=["crack"], crack_depth_mm=100), page="column@1-B2")
    tab.enter("column.crack_accepted@1-B2", "A drying crack")
    assert tab.conclusion() == "incomplete"
    tab.go("sections/record").enter("judgement.engineer", "Engineer A")
    tab.enter("judgement.qualification", "Class 1").enter("judgement.source", "Report 7")
    assert (tab.conclusion(), plan(tab)["1-B2"]) == ("meets", "accepted")
    tick(tab.go("sections/record"), "judgement.stricter", "key_parts")
    send(tab, '[id="answer-judgement.stricter_reason"]', value="The murals are lifting.\r\n" + "x" * 3000)
    assert tab.conclusion() == "fails"
    assert re.search("A drying crack — Engineer A.*The murals are lifting", tab.text("#reasoned"))


def test_a_later_survey_is_shown_beside_the_last(tab):
    load(tab, SIZED | on("column", "1-B2", seen=["lean"], head_shift_mm=12))
    assert "no earlier survey" in tab.go("comparison").text()
    tab.go("house").press("form", "[formaction$='/again']")
    change = {"answer:column.head_shift_mm@1-B2": 19}
    saving.record(tab.store, tab.survey_id, change, author="A", action="answer")
    assert re.search(r"B2 ?Shift of head from foot, less any built in ?12 mm ?19 mm", tab.go("comparison").text())


@pytest.mark.parametrize("example", made_up.EXAMPLES[2:-1], ids=lambda each: each.id)
def test_each_example_opens_in_chinese_with_no_broken_link(tab, example):
    tab.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    load(tab, example.build()).go("result")
    assert example.id.replace("-", "_").endswith(tab.one("#conclusion").get("data-conclusion"))
    for address in {each.get("href").partition("#")[0] for each in tab.all("a[href*='/sections/']")}:
        words = re.sub(r"Made-up example|(?<=\d) mm", "", tab.open(address).text("body"))
        assert (address, tab.status, re.findall(r"[A-Za-z][a-z]+ [a-z]{2,}", words)) == (address, 200, [])


def test_an_answered_question_folds_and_the_footer_counts_this_page_alone(tab):
    load(tab).go("sections/building")
    assert not tab.all(".question[open]")
    assert tab.text('[id="q-heritage.special_structure"] > summary') == "The kind of timber structure Usual"
    assert tab.text("#onward small") == "Step 1 of 6 · none left here"
    tab.submit(field("heritage.age_years") + " > form", choice="")
    assert [each.get("id") for each in tab.all(".question[open]")] == ["q-heritage.age_years"]
    assert tab.text("#onward small") == "Step 1 of 6 · 1 left here"


def test_pages_that_do_not_exist(tab):
    load(tab)
    paths = ("sections/column@1-Z9", "sections/wall@1", "lists/wall/import", f"attachments/{'0' * 64}")
    assert [tab.go(path).status for path in paths] == [404] * 4
    assert tab.load().go("lists/column/import").status == 404  # a village house


def test_no_two_statuses_differ_by_colour_alone():
    assert len({tuple(re.findall(r' d="(.*?)"', drawings.symbol(each))) for each in Status}) == len(Status)


def test_a_plot_is_true_to_time_and_value():
    readings = [(date(2024, 1, day), Fraction(value)) for day, value in ((1, 0), (11, 3), (31, 4))]
    picture = ElementTree.fromstring(drawings.plot(readings, "a < b", downwards=True))
    (x0, y0), (x1, y1), (x2, y2) = (
        (float(each.get("cx")), float(each.get("cy"))) for each in picture.findall("{*}circle")
    )
    assert ((x1 - x0) / (x2 - x0), (y1 - y0) / (y2 - y0)) == pytest.approx((1 / 3, 3 / 4), abs=0.002)
    assert y2 > y0


def test_the_nearest_limit_is_the_one_shown(tab):
    tick(load(tab, SIZED, page="column@1-B2"), "column.seen@1-B2", "crack")
    assert tab.text(".limit") == "limit ≤ 90 mm"  # half the radius, not the whole diameter
    assert "≤ 90 mm, 20 mm to spare" in tab.enter("column.crack_depth_mm@1-B2", "70").text(".remark")


def test_a_failed_building_is_not_signed_while_another_part_is_pending(tab):
    load(tab, frame(1, 1) | {"hall.purlins_held": False, "platform.seen": "hidden"})
    assert (tab.conclusion(), tab.all("#sign")) == ("fails", [])
    assert "Provisional" in tab.text("#parts")


def test_a_tab_shows_no_cross_for_a_miss_that_level_two_has_passed(tab):
    leaning = frame(2, 2) | {"hall.lean_in_plane_mm": 30}
    assert load(tab, leaning).all("#tab-structure .fails")
    assert not load(tab, leaning | analysed("analysis.sections")).all(".tabs .fails")


def test_of_surveys_in_one_day_each_is_compared_with_the_one_before_it(tab):
    ids = [load(tab).survey_id]
    for _ in range(2):
        last = load_survey(tab.store, ids[-1])
        ids.append(starting.start_again(tab.store, last, offers.offer_of(last), author="A").id)
        saving.record(tab.store, ids[-1], {"answer:column.seen@1-B2": ["lean"]}, author="A", action="answer")
    found = [comparing.earlier(tab.store, load_survey(tab.store, id)) for id in ids]
    assert [each and each.id for each in found] == [None, *ids[:2]]


def test_a_reading_on_a_column_marked_sound_shows_as_its_sign(tab):
    load(tab, SIZED | on("column", "1-B2", seen="sound", head_shift_mm=300), page="column@1-B2")
    assert tab.one("#member").get("data-status") == "not_met"
    assert tab.one('[id="answer-column.seen@1-B2"] [value="sound"]').get("aria-pressed") == "false"
    assert [each.get("name") for each in tab.all(".signs [checked]")] == ["sign.lean"]
