"""The builder's sheet."""

import re
from fractions import Fraction

import pytest

from rules.planning import MEASURES, Work
from rules.planning.work import Place
from tests.webapp.reports.reading import words
from webapp.jobs.appraisal.works.sheet import detail

BUILT = [each for each in MEASURES.values() if each.builds]
NO_RING = {"ring.roof": "none", "site.intensity": "8"}


def bare(measure, **sizes):
    resized = tuple(each._replace(value=Fraction(sizes.get(each.id, each.value))) for each in measure.sizes)
    return Work(f"{measure.id}:1-front", measure, "", None, None, {}, (Place("wall", "1-front"),), resized, (), (), ())


def figures(text):
    return set(re.findall(r"\d+", text))


@pytest.mark.parametrize("measure", BUILT, ids=lambda each: each.id)
def test_a_detail_shows_the_works_own_sizes_and_no_figure_that_its_steps_lack(measure):
    sizes = {each.id: 7001 + n for n, each in enumerate(measure.sizes) if each.id not in ("faces", "bars")}
    stated = figures(" ".join(step.says.zh for step in measure.method)) | {str(each.value) for each in measure.sizes}
    for language in ("zh", "en"):
        shown, own = figures(words(detail(bare(measure, **sizes), language))), set(map(str, sizes.values()))
        assert own <= shown <= own | stated | ({"500"} if measure.id == "damp_course" else set())


def test_a_ring_beam_is_marked_on_each_outer_wall_and_at_its_height(tab):
    tab.load(changes=NO_RING).go("plan/sheet")
    ring = "[data-measure=ring_beam]"
    assert len(tab.all(f"{ring} svg.plan .work")) == 4
    assert "+3.00" in tab.text(f"{ring} svg.elevation")  # the example's storey is 3 m high
    assert "4φ10" in tab.text(f"{ring} svg.detail")


def test_one_table_gives_the_materials_with_their_waste(tab):
    tab.load(changes=NO_RING).go("plan/sheet")
    rows = {row[0].text: ["".join(cell.itertext()) for cell in row[1:]] for row in tab.all("#materials tbody tr")}
    assert {"Cement", "Sand", "Gravel", "Bars and rods"} <= rows.keys()
    for net, waste, to_buy in rows.values():
        gross = float(net.split()[0]) * (1 + int(waste.rstrip("%")) / 100)
        assert float(to_buy.split()[0]) == pytest.approx(gross, abs=0.02 if "m³" in net else 1.1)
    assert not re.search(r"\b1 (house|wall)\b", tab.text())


def test_a_place_that_the_survey_lacks_is_not_invented(tab):
    tab.load(changes={"walls.flue_in_junction": True}).go("plan/sheet")
    assert "does not say where" in tab.text("[data-measure=flue]") and not tab.all("[data-measure=flue] .work")
