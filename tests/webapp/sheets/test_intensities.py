import pytest
from openpyxl.styles import Font

from rules.facts import site
from tests.webapp.sheets import files
from webapp.sheets.intensities import read_intensities


@pytest.mark.parametrize(
    "cells, expected",
    [
        ("6,0.05", "6"),
        ("Ⅶ度,0.10g", "7"),
        ("７,０．１５", "7(0.15g)"),
        ("7度（0.15g）,", "7(0.15g)"),
        ("7,1.5E-01", "7(0.15g)"),
        ("八度,0.2", "8"),
        (",0.30", "8(0.30g)"),
        ("8.5,", "8(0.30g)"),
        ("9,≥0.40g", "9"),
        ("<6,<0.05", "5"),
    ],
)
def test_spellings_become_the_facts_options(cells, expected):
    assert read_intensities(f"县,烈度,峰值加速度(g)\n甲县,{cells}").look_up("甲县") == expected
    assert site.intensity.read(expected, "site.intensity") == expected


@pytest.mark.parametrize("cells", ["7,0.20", "7,", "10,", "7,0.12", ",", ",x", "7(0.15g),0.10", "7~8,"])
def test_a_doubtful_figure_is_refused(cells):
    read = read_intensities(f"县,烈度,加速度\n甲县,{cells}")
    assert (read.rows, [each.row for each in read.errors]) == ([], [2])


def test_a_township_comes_before_its_county():
    read = read_intensities("County\tTownship\tIntensity\n甲县\t\t7\n甲县\t东镇、西镇\t8\n乙县\t南镇\t6")
    places = [("甲县", "西镇"), ("甲县", "南镇"), ("乙县", "南镇"), ("乙县", "北镇"), ("丙县", "")]
    assert [read.look_up(*place) for place in places] == ["8", "7", "6", None, None]


def test_counties_of_one_name_need_their_province_or_city():
    read = read_intensities("省,市,县,烈度\n甲省,子市,城区,8\n乙省,丑市,城区,6")
    assert [read.look_up("城区", **wider) for wider in ({}, {"province": "甲"}, {"city": "丑市"})] == [None, "8", "6"]


def test_a_place_with_two_figures_gets_neither():
    read = read_intensities("县,烈度\n甲县,7\n甲县,8\n乙县,6\n乙县,6")
    assert [each.county for each in read.rows] == ["乙县"]
    assert ([each.row for each in read.errors], [each.row for each in read.notices]) == ([3], [5, 2])


def test_a_township_whose_figure_was_refused_does_not_take_its_countys():
    read = read_intensities("县,乡镇,烈度\n甲县,,6\n甲县,东镇,7\n甲县,东镇,8\n甲县,西镇,八九")
    assert [read.look_up("甲县", each) for each in ("东镇", "西镇", "南镇")] == [None, None, "6"]


@pytest.mark.parametrize("between", ["，", "、", "；", "\n", " ", "　", "/", "和"])
def test_townships_in_one_cell_are_parted_however_they_are_listed(between):
    read = read_intensities(f'县,乡镇,烈度\n甲县,其他乡镇,6\n同上,"东镇{between}和平乡",9\n〃,"南山\n镇",同上')
    assert [read.look_up("甲县", each) for each in ("东镇", "和平乡", "南山镇", "北镇")] == ["9", "9", "9", "6"]
    assert (len(read.rows), read.errors) == (4, [])


def test_a_list_that_does_not_name_each_township_is_refused():
    read = read_intensities("县,乡镇,烈度\n甲县,,6\n甲县,东镇、西镇等5个乡镇,9")
    assert ([(each.row, each.column) for each in read.errors], read.look_up("甲县", "西镇")) == ([(3, "B")], None)


def test_a_struck_out_township_does_not_give_its_figure_to_the_county():
    def strike(sheet):
        sheet["B3"].font = Font(strike=True)

    read = read_intensities(files.xlsx([["县", "乡镇", "烈度"], ["甲县", "东镇", 9], ["甲县", "西镇", 6]], strike))
    assert [(each.township, each.intensity) for each in read.rows] == [("东镇", "9")]


def test_a_sheet_for_each_county():
    read = read_intensities(files.sheets(甲县=[["乡镇", "烈度"], ["东镇", 9]], 乙县=[["乡镇", "烈度"], ["东镇", 6]]))
    assert [read.look_up(county, "东镇") for county in ("甲县", "乙县")] == ["9", "6"]
