"""“What may I build?” and the mortar calculator. Figures are from the printed tables."""

import io
from urllib.parse import urlencode

import pytest
from pypdf import PdfReader

from tests.webapp.jobs.wenchuan.surveys import load

MIX = {"grade": "5", "kind": "cement", "cement": "32.5", "sand": "medium"}


def build(tab, path="", **chosen):
    return tab.open(f"/build{path}?" + urlencode({"intensity": "8", "kind": "brick", "storeys": "2"} | chosen))


def mortar(tab, path="", **typed):
    return tab.open(f"/mortar{path}?" + urlencode(MIX | typed))


def print_sheet(tab, **changed):
    """As a browser would: the button sends the form as it now stands."""
    button = tab.one("#view-sheet")
    form = f"#{button.get('form')}"
    typed = {each.get("name"): each.get("value") for each in tab.all(f"{form} input")}
    for select in tab.all(f"{form} select"):
        typed[select.get("name")] = next((each for each in select if "selected" in each.attrib), select[0]).get("value")
    return tab.open(f"{button.get('formaction')}?{urlencode(typed | changed)}")


def rows(tab, table):
    return [["".join(cell.itertext()) for cell in row] for row in tab.all(f"{table} > tr")]


def test_the_sheet_gives_the_printed_limits(tab):
    tab.open("/").follow("#tool-build").follow("#example")
    assert "6.6 m" in tab.text("#answer") and "7 / 9 m" in tab.text("#answer")
    assert [each.text for each in tab.all(".headlines b")][3] == "M5"  # the ground storey's M2.5 is all dashes
    assert "M2.5 will do only if" in tab.text("#answer") and "Over 3.3 m" in tab.text("#answer")
    print_sheet(tab)
    assert ["3.6", "—", "4–5.5", "4–7.2"] in [row[:4] for row in rows(tab, ".depths table")]
    assert "still needs the design check" in tab.text()


@pytest.mark.parametrize("path", ["", "/sheet"])
def test_a_house_that_may_not_be_built_gets_the_reason_and_no_limits(tab, path):
    build(tab, path, kind="stone", intensity="9")
    assert "intensities 6 to 8 only" in tab.text() and not tab.all(".headlines")


def test_walls_left_from_another_kind_give_way_to_the_usual_ones(tab):
    assert "500 mm outside" in build(tab, kind="earth", storeys="1", walls="adobe-500-300").text("#answer")
    assert "240 mm" in build(tab, walls="adobe-500-300").text("#answer")


@pytest.mark.parametrize("chosen", [{"intensity": "10"}, {"kind": ""}, {"storeys": "3"}])
def test_a_choice_that_is_not_offered_is_refused(tab, chosen):
    assert (build(tab, **chosen).status, tab.one("[aria-invalid]").get("name")) == (422, *chosen)
    assert build(tab, "/sheet", **chosen).status == 400


@pytest.mark.parametrize(
    "kind, walls, language, sides",
    [("post_and_truss", "fired_solid-240-240", "en", 2), ("stone", "fine_stone-240-240", "zh", 1)],
)
def test_the_fullest_sheets_fit_one_sheet_of_paper(tab, kind, walls, language, sides):
    build(tab, "/sheet", intensity="7(0.15g)", kind=kind, walls=walls, lang=language, pdf="1")
    assert len(PdfReader(io.BytesIO(tab.response.data)).pages) == sides


@pytest.mark.parametrize("volume", ["2.5", "2,5", "２．５", "2.5 m³", "2.5方"])
def test_a_volume_as_people_type_it(tab, volume):
    mortar(tab, volume=volume, waste="10%", bag="25 kg")
    assert rows(tab, ".amounts")[0][:3] == ["Cement", "715", "260"]  # 2.5 × 260 × 1.1
    assert tab.text(".bags b") == "29"


@pytest.mark.parametrize(
    "name, typed", [("volume", ""), ("volume", "0"), ("volume", "3²"), ("volume", "2 m"), ("bag", "0"), ("waste", "-5")]
)
def test_a_bad_figure_is_named_and_kept(tab, name, typed):
    mortar(tab, **{"volume": "1", name: typed})
    wrong = tab.one("[aria-invalid]")
    assert (tab.status, wrong.get("name"), wrong.get("value"), tab.all(".amounts")) == (422, name, typed, [])


def test_a_mix_that_is_not_printed_is_not_made_up(tab):
    assert "is not extrapolated" in mortar(tab, grade="15", kind="cement_lime", cement="42.5", volume="1").text(
        "#answer"
    )


def test_mortar_for_the_walls_of_a_design(tab):
    load(tab, "design-brick-meets").go("result").follow("#tool-mortar")
    design = tab.one("[name=design]").get("value")
    assert "M2.5" in mortar(tab, "/sheet", design=design, grade="drawn").text(".batch h2")
    assert "25% of the wall" in tab.text()
    load(tab, "design-brick-meets", without=("plan.depth_m",))
    assert "Depth, front to back" in mortar(tab, design=tab.survey_id, grade="drawn").text("#answer")


def test_what_is_printed_follows_the_form(tab):
    assert "2080" in print_sheet(mortar(tab, volume="2"), volume="8").text(".amounts")  # 8 × 260
    assert "intensities 6 to 8 only" in print_sheet(build(tab, kind="stone", storeys="1"), intensity="9").text()


def test_mortar_weaker_than_the_design_needs_is_refused(tab):
    design = load(tab, "design-brick-meets", {"wall.mortar_mpa@1-back": 7.5}).survey_id
    assert "the design needs M7.5" in mortar(tab, design=design, grade="2.5").text(".entry .mistake")
    assert mortar(tab, "/sheet", design=design, grade="5").status == 400
    assert mortar(tab, "/sheet", design=design, grade="7.5").status == 200


def test_mortar_for_a_design_that_has_not_passed_says_so(tab):
    design = load(tab, "design-brick-two-storeys-revise").survey_id
    assert "not a design that has passed" in mortar(tab, "/sheet", design=design, grade="drawn").text()
