import pytest

from tests.webapp.screens import field

WALLS = ("left", "x1", "x2", "right", "front", "back")
CONDITION = ("wall.crack_mm", "wall.leaning", "wall.hollow", "wall.decay", "walls.crack_under_beam")


def on_walls(fact, *values):
    return {f"{fact}@1-{place}": value for place, value in zip(WALLS, values, strict=True)}


def test_an_answer_is_saved_and_shown_beside_its_limit(tab):
    tab.load().go("sections/plan").enter("storey.height_m@1", "4.1")
    shown = tab.text(field("storey.height_m@1"))
    assert all(each in shown for each in ("Saved", "Not met", "4.1 m", "≤ 4 m", "4.2.1"))
    assert tab.conclusion() != "meets"


def test_the_plan_generates_the_walls_and_a_group_answers_them_in_one_change(tab):
    tab.load(without=("wall.thickness",)).go("sections/walls")
    before = tab.store.position()
    tab.choose("wall.thickness_mm@0-all", "370").choose("wall.thickness_mm@1-all", "240")
    assert tab.stored("wall.thickness") == on_walls("wall.thickness_mm", 370, 240, 240, 370, 370, 370)
    assert tab.store.position() == before + 2


def test_a_group_never_overwrites_an_exception(tab):
    tab.load(without=("wall.thickness",)).go("sections/walls").follow('[id="q-wall.thickness_mm"] a.unfold')
    tab.enter("wall.thickness_mm@1-back", "120").choose("wall.thickness_mm@0-all", "370")
    assert tab.stored("wall.thickness_mm@1-back") == {"wall.thickness_mm@1-back": 120}
    assert tab.survey.given["wall.thickness_mm@1-front"] == 370


def test_cannot_tell_never_passes_and_is_listed_as_missing(tab):
    tab.load().go("sections/site").choose("site.ground", "cannot_tell")
    assert tab.conclusion() == "incomplete"
    assert tab.follow("#missing a[href*='site.ground']").all(field("site.ground"))


def test_seen_and_sound_is_one_change_and_leaves_a_recorded_crack(tab):
    tab.load(without=CONDITION, changes={"wall.crack_mm@1-back": 3}).go("sections/outside")
    before = tab.store.position()
    tab.submit("#sound-wall_condition")
    assert tab.stored("wall.crack_mm") == on_walls("wall.crack_mm", *["none"] * 5, 3)
    assert tab.store.position() == before + 1
    assert tab.conclusion() != "meets"


def test_seen_and_sound_from_an_old_page_leaves_a_crack_recorded_since(tab):
    old = tab.load(without=CONDITION).go("sections/outside").another()
    tab.follow('[id="q-wall.crack_mm"] a.unfold').enter("wall.crack_mm@1-back", "3")
    old.submit("#sound-wall_condition")
    assert tab.survey.given["wall.crack_mm@1-back"] == 3


def test_seen_and_sound_never_fills_in_a_number(tab):
    facts = tab.load(without=("plan.depth_m", "wall.leaning")).survey.standard.facts.values()
    sound = {fact.sound for fact in facts if fact.type in ("number", "integer", "openings")}
    assert sound == {None, "none"}
    tab.go("sections/outside").submit("#sound-wall_condition", keys="plan.depth_m")
    assert (tab.status, tab.stored("plan.depth_m")) == (200, {})


def test_a_neighbour_gets_layout_and_materials_to_confirm(tab):
    tab.load().follow("#neighbour").submit("main form", address="No. 2")
    assert "Copied: please confirm" in tab.go("sections/plan").text(field("plan.depth_m"))
    assert tab.shown("plan.depth_m") == "6.3"
    assert tab.survey.given["wall.material@1-left"] == {"value": "fired_solid", "unconfirmed": "copied"}
    tab.submit("#page-confirm")
    assert "Saved" in tab.text(field("plan.depth_m"))
    assert tab.survey.given["plan.depth_m"] == 6.3


@pytest.mark.parametrize("example", ["brick-repair", "timber-meets", "stone-meets", "earth-meets", "mixed-meets"])
def test_a_neighbour_never_gets_condition_or_mortar(tab, example):
    tab.load(example).follow("#neighbour").submit("main form", address="No. 2")
    copied = {key.partition("@")[0] for key in tab.stored()}
    assert "plan.bays" in copied
    assert copied.isdisjoint({*CONDITION, "foundation.settlement", "timber.rot", "mortar.source", "wall.mortar_mpa"})
    assert [each for each in copied if tab.survey.standard.facts[each].sound is not None] == []
    assert tab.conclusion() == "incomplete"


def test_one_unconfirmed_answer_holds_back_the_conclusion_and_the_signature(tab):
    tab.load(changes={"plan.depth_m": {"value": 6.3, "unconfirmed": "copied"}})
    assert (tab.conclusion(), tab.all("#sign")) == ("incomplete", [])
    assert tab.go("sections/plan").submit("#page-confirm").conclusion() == "meets"


def test_history_shows_each_change_and_undo_can_be_undone(tab):
    tab.load().go("sections/plan").enter("plan.depth_m", "7").go("history")
    assert "Depth, front to back 6.3 m → 7 m" in tab.text(".history li")
    tab.submit(".history li form")
    assert (tab.survey.given["plan.depth_m"], "Undone" in tab.text(".history li")) == (6.3, True)
    tab.submit(".history li form")
    assert tab.survey.given["plan.depth_m"] == 7


def test_undo_from_an_old_page_leaves_a_later_answer(tab):
    old = tab.load().go("sections/plan").enter("plan.depth_m", "6").enter("plan.depth_m", "7").go("history").another()
    tab.go("sections/plan").enter("plan.depth_m", "8")
    assert old.submit(".history li form").status == 409
    assert tab.survey.given["plan.depth_m"] == 8


def test_two_tabs_that_disagree_make_a_dispute_which_a_person_settles(tab):
    old = tab.load().go("sections/plan").another()
    tab.enter("storey.height_m@1", "4.5")
    old.enter("storey.height_m@1", "3.1")
    assert all(each in old.text(field("storey.height_m@1")) for each in ("Two different answers", "4.5 m", "3.1 m"))
    assert (tab.conclusion(), tab.all("#sign")) == ("incomplete", [])
    old.choose("storey.height_m@1", "3.1")
    assert (tab.survey.disputed, tab.conclusion()) == ([], "meets")


def test_two_tabs_that_agree_make_no_dispute(tab):
    old = tab.load().go("sections/plan").another()
    tab.enter("plan.depth_m", "6")
    old.enter("plan.depth_m", "6.0")
    assert (tab.survey.disputed, tab.survey.given["plan.depth_m"]) == ([], 6)


def test_an_estimate_whose_ends_disagree_shows_both_and_advises_a_test(tab):
    shown = tab.load("brick-estimated-mortar-incomplete").text("#conclusion")
    assert all(each in shown for each in ("Have the mortar tested", "weak end", "strong end"))


def test_an_urgent_house_says_keep_out_on_every_section_and_in_the_list(tab):
    assert "keep people out" in tab.load("brick-landslide-relocate").text(".alarm")
    assert "keep people out" in tab.go("sections/site").text("#onward")
    assert "Urgent" in tab.open("/?only=urgent").text(".houses")


@pytest.mark.parametrize("typed", ["3,6", "3，6", "３．６", "3。6", "3.6 m", "360cm", " 3.6米 "])
def test_a_length_reads_as_people_type_it(tab, typed):
    tab.load().go("sections/plan").enter("storey.height_m@1", typed)
    assert (tab.shown("storey.height_m@1"), tab.survey.given["storey.height_m@1"]) == ("3.6", 3.6)


def test_a_slip_or_an_impossible_length_is_kept_beside_a_message_and_not_stored(tab):
    tab.load().go("sections/plan")
    for typed in ("1,200", "3.6.1", "3600", "-3.6", "0", "abc", "NaN", "1e999", "9" * 3000, "3.6 kg", '"><b>'):
        tab.enter("bay.width_m@2", typed)
        assert (tab.status, tab.shown("bay.width_m@2")) == (422, typed)
        assert tab.text(field("bay.width_m@2") + " .mistake")
        assert "Saved" not in tab.text(field("bay.width_m@2"))
    assert tab.survey.given["bay.width_m@2"] == 3.3


def test_millimetres_in_a_metres_field_are_put_right_with_one_tap(tab):
    tab.load().go("sections/plan").enter("bay.width_m@2", "3600").choose("bay.width_m@2", "3.6")
    assert tab.survey.given["bay.width_m@2"] == 3.6


def test_an_unusual_length_is_stored_at_once_and_confirmed_when_the_surveyor_insists(tab):
    tab.load().go("sections/plan").enter("plan.depth_m", "25")
    assert tab.survey.given["plan.depth_m"] == {"value": 25, "unconfirmed": "queried"}
    assert not tab.go("sections/plan").all("#page-confirm")
    tab.press(field("plan.depth_m") + " > form", "[name=insist]")
    assert tab.survey.given["plan.depth_m"] == 25
    assert not tab.enter("plan.depth_m", "25").all("[name=insist]")


def test_a_crack_that_is_being_queried_counts_against_the_house_and_is_offered_no_smaller_reading(tab):
    tab.load().go("sections/outside?each=wall.crack_mm").enter("wall.crack_mm@1-back", "60")
    offered = tab.go("sections/outside").all(field("wall.crack_mm@1-back") + " .mistake + .options button")
    assert [each.get("name") for each in offered] == ["insist"]
    assert (tab.conclusion(), tab.survey.assessment.urgent, tab.survey.can_be_signed) == ("strengthen", True, False)


def test_a_favourable_value_that_is_being_queried_passes_nothing(tab):
    tab.load().go("sections/walls?each=wall.thickness_mm").enter("wall.thickness_mm@1-back", "900")
    assert tab.conclusion() == "incomplete"


def test_seen_and_sound_records_nothing_that_is_built_in(tab):
    tab.load(changes={"site.intensity": "8"}, without=("walls.",)).go("sections/outside")
    tab.submit("#sound-junctions", keys="walls.closed walls.junction_ties block.cores_filled")
    assert tab.stored(("walls.", "block.")) == {"walls.closed": True}


def test_blank_is_not_measured_never_zero_or_a_pass(tab):
    tab.load().go("sections/plan").enter("storey.height_m@1", "  ")
    assert (tab.shown("storey.height_m@1"), tab.stored("storey.height_m")) == ("", {})
    assert tab.conclusion() == "incomplete"
    assert "Storey height" in tab.text("#missing")


def test_openings_longer_than_the_wall_get_a_message_and_no_conclusion(tab):
    front = field("wall.openings@1-front")
    tab.load().go("sections/walls").submit(f"{front} > form", width=["3"], height=["1.5"], count=["4"])
    assert "wall" in tab.text(f"{front} .mistake")
    assert [each.get("value") for each in tab.all(f"{front} .openings input")][:3] == ["3", "1.5", "4"]
    assert (tab.conclusion(), tab.all("#sign")) == ("incomplete", [])


@pytest.mark.parametrize("row", [("1.5", "", ""), ("1500", "1500", ""), ("-1", "1", ""), ("1", "1", "1.5")])
def test_a_bad_opening_keeps_what_was_typed(tab, row):
    front = field("wall.openings@1-front")
    before = tab.load().stored()
    tab.go("sections/walls").submit(f"{front} > form", width=row[0], height=row[1], count=row[2])
    assert (tab.status, tab.stored()) == (422, before)
    assert tuple(each.get("value") for each in tab.all(f"{front} .openings input"))[:3] == row


def test_openings_read_as_people_type_them(tab):
    front = field("wall.openings@1-front")
    tab.load().go("sections/walls").submit(f"{front} > form", width="1，5", height="150cm", count="２")
    assert [each.get("value") for each in tab.all(f"{front} .openings input")][:3] == ["1.5", "1.5", "2"]


def test_no_impossible_value_is_suggested(tab):
    tab.load().go("sections/plan").enter("bay.width_m@2", "1,200")
    assert "Use 1200 m" not in tab.text(field("bay.width_m@2"))
