"""A section that is filled in must not look as if it had passed."""

import json

import pytest

from rules.examples import every_example

EXAMPLES = {each.id: each for each in every_example()}


@pytest.mark.parametrize(
    "id, failing",
    [
        ("brick-meets", []),
        ("brick-repair", ["outside"]),
        ("brick-two-storeys-strengthen", ["walls"]),
        ("design-brick-two-storeys-revise", ["house", "method"]),
        ("repair-brick-work-list", ["damage", "whole"]),
        ("village-adjust", ["siting", "roads"]),
        ("heritage-gatehouse-fails", ["structure"]),
    ],
)
def test_a_section_with_a_failed_check_is_crossed_and_none_is_ticked(tab, id, failing):
    tab.import_file(json.dumps(EXAMPLES[id].survey()).encode())
    marks = {each.get("id")[4:]: "".join(each.itertext()) for each in tab.all(".tabs a")[:-1]}
    assert [id for id, mark in marks.items() if "×" in mark] == failing
    assert "✓" not in "".join(marks.values())
