import pytest

from rules.examples import shapes
from rules.examples.builder import otherwise_sound
from rules.liaoning_2021 import STANDARD


@pytest.mark.parametrize(("crack", "warned"), [(15, True), (1, False)])
def test_a_dangerous_outbuilding_is_warned_of_though_the_house_meets(tab, crack, warned):
    shed = {"block.kind@b": "outbuilding", "block.endangers@b": False, "wall.crack_mm@b1-back": crack}
    tab.load(answers=otherwise_sound(STANDARD, shapes.lean_to()) | shed)
    assert tab.survey.assessment.conclusion.id == "meets"
    for page in ("result", "notice", "report"):
        assert ("An outbuilding is dangerous" in tab.go(page).text()) is warned
