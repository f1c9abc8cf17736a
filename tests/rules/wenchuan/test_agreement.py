"""Appendix A against the printed table B.0.1-1, which was calculated apart from it with loads that are not given."""

from fractions import Fraction

from benchmarks.width_table import MUD_BED, by_group, departures


def ratios(*roof, **lumping):
    return {name: list(found.values()) for name, found in by_group(*roof, **lumping).items()}


def test_a_heavy_roof_and_the_usual_lumping_come_near_every_printed_limit():
    found = [each for group in ratios(MUD_BED, every_wall=False).values() for each in group]
    assert len(found) == 124 and all(0.75 < each < 1 for each in found)


def test_the_table_follows_the_formulas_across_intensity_mortar_and_spacing():
    apart = departures()
    assert all(abs(each) < 0.04 for each in apart.values())
    worst = max(apart, key=apart.get)  # the cell that is corrected as a misprint
    assert (worst.block.intensity, worst.spacing, worst.width) == ("8(0.30g)", Fraction("5.4"), Fraction("5.4"))


def test_weighing_every_wall_is_stricter_than_the_table_for_one_storey():
    assert all(min(group) > 1 for name, group in ratios().items() if name.endswith("1 of 1"))
