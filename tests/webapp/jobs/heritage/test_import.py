import csv
import io

import pytest

from rules.examples import heritage as made_up
from rules.examples.heritage import frame, listed, on
from rules.facts.heritage.form import LISTS
from tests.webapp.jobs.heritage.buildings import load, send
from tests.webapp.screens import upload
from tests.webapp.sheets import files
from webapp.jobs.heritage import importing
from webapp.sheets.header import Layout
from webapp.sheets.table import read_table
from webapp.sheets.writers import xlsx_chunks

ROWS = [["构件", "检查所见", "裂缝最大深度（cm）"], ["B-2", "裂缝、弯曲", "4.5"], ["ａ１", "隐蔽", ""]]
READ = on("column", "1-B2", seen=["crack", "bow"], crack_depth_mm=45) | on("column", "1-A1", seen="hidden")


def text(rows, between="\t"):
    return "\r\n".join(between.join(row) for row in rows)


def preview(tab, source, kind="column"):
    given = {"text": source} if isinstance(source, str) else {"text": "", "file": upload(source)}
    return send(tab.go(f"lists/{kind}/import"), "#source", **given)


def imported(tab, source, kind="column"):
    """What it changed. The preview changes nothing."""
    before = tab.stored()
    assert preview(tab, source, kind).status == 200, tab.text()
    assert tab.stored() == before
    assert "was imported" in send(tab, "#confirm").text(".notice")
    return {key: value for key, value in tab.stored().items() if before.get(key) != value}


@pytest.mark.parametrize(
    "source",
    [
        text(ROWS),
        text(ROWS, ",").encode("gb18030"),
        text(ROWS).encode("utf-16"),
        b"".join(xlsx_chunks(ROWS[0], ROWS[1:])),
        'Member,seen,crack_depth_mm\n1-B2,"Bowed; A crack",45\nCorner column A1,hidden,-',
    ],
    ids=["pasted", "gbk", "utf-16", "xlsx", "english"],
)
def test_a_table_reads_alike_however_it_comes(tab, source):
    assert imported(load(tab), source) == READ


def test_each_bad_cell_is_named_and_nothing_is_imported(tab):
    before = load(tab).stored()
    bad = [
        ["Z9", "", "1"],
        ["A2", "rotten", "1"],
        ["A3", "", "deep"],
        ["B2", "", "5"],
        ["C1", "", "#REF!"],
        ["", "", "1"],
    ]
    typed = text([*ROWS, *bad])
    assert preview(tab, typed).status == 422
    places = [each.text.partition(":")[0] for each in tab.all("#problems li")]
    assert places == [f"Row {row}, column {column}" for row, column in enumerate("ABCCCA", 4)]
    assert (tab.all("#confirm"), tab.stored(), tab.one("#text").text.split()) == ([], before, typed.split())


@pytest.mark.parametrize(
    ("source", "why"),
    [
        ("", "empty"),
        ("a,b\n1,2", "No header"),
        (b"%PDF-1.7", "not an XLSX"),
        ("id,bow_mm\n" + "A1,1\n" * 5001, "5,000"),
    ],
    ids=["empty", "no header", "pdf", "too long"],
)
def test_what_is_no_such_table_is_refused(tab, source, why):
    assert why in preview(load(tab), source).text(".mistake[role=alert]")


def test_the_preview_shows_what_is_replaced_unusual_or_unused_and_one_undo_takes_it_back(tab):
    before = load(tab, frame(2, 2) | {"column.bow_mm@1-A1": 7}).stored()
    preview(tab, "Member,Bow,Colour\nA1,900,red\nA2,3,red")
    assert "It was 7 mm" in tab.text("#preview table")
    assert [each.text for each in tab.all("#notices li")] == [
        "Row 1, column C: “Colour” is not used.",
        "Row 2, column B: 900 mm is unusual. Please check it.",
    ]
    send(tab, "#confirm").go("history").submit("form[action$='/undo']")
    assert tab.stored() == before


def test_an_answer_given_after_the_preview_is_not_overwritten_unseen(tab):
    other = load(tab, frame(2, 2) | {"column.bow_mm@1-A1": 7}, page="column@1-A1").another()
    preview(tab, "Member,Bow\nA1,9\nA2,3")
    other.enter("column.bow_mm@1-A1", "60")
    assert "It was 60 mm" in send(tab, "#confirm").text("#preview")
    assert tab.stored("column.bow") == {"column.bow_mm@1-A1": 60}


def test_a_mark_on_several_storeys_needs_its_storey(tab):
    load(tab, frame(1, 1) | {"heritage.storeys": 2})
    assert "Give its storey" in preview(tab, "Member,sag_mm\nA1-A2,9", "beam").text("#problems")
    assert imported(tab, "构件,楼层,最大挠度\nA2-A1,2层,9", "beam") == {"beam.sag_mm@2-A1-A2": 9}


def test_pasted_forces_add_their_members_once_and_decide(tab):
    load(tab, made_up.old_hall_analysed())
    forces = "Member\tS\tR\tγRa\tmaterial\n五架梁\t{}\t100\t1\tincluded"
    assert sorted(map(str, imported(tab, forces.format(100), "member_force").values())) == [
        *("1", "100", "100", "True", "included", "五架梁")
    ]
    assert send(tab, "#close-member_force").conclusion() == "meets"
    assert list(imported(tab, forces.format("1.001E+02"), "member_force").values()) == [100.1]
    assert tab.conclusion() == "fails"


def test_dated_readings_join_those_held(tab):
    load(tab, frame(1, 1) | listed("gauge", {"n": {"label": "North", "readings_mm": {"2024-03-10": 0}}}))
    assert imported(tab, "测点,日期,读数(cm)\nnorth,2024/4/10,0.1\nNorth,2024/5/10,-0.02", "gauge") == {
        "gauge.readings_mm@n": {"2024-03-10": 0, "2024-04-10": 1, "2024-05-10": -0.2}
    }
    assert "Row 2, column C" in preview(tab, "point,date,reading\nNorth,2024-03-10,4", "gauge").text("#problems")


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_sheet_to_fill_in_comes_back(tab, language):
    tab.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language
    blank = load(tab, made_up.house()).follow("#import-brick_wall").follow("#blank").response.data
    rows = list(csv.reader(io.StringIO(blank.decode("utf-8-sig"))))
    rows[3][next(n for n, heading in enumerate(rows[0]) if heading in ("墙厚（mm）", "Thickness (mm)"))] = "490"
    found = importing.preview(tab.survey, LISTS["brick_wall"], text(rows))
    assert (found.change, found.problems) == ({"brick_wall.thickness_mm@1-cross-3": 490}, [])


@pytest.mark.parametrize("kind", LISTS)
def test_every_heading_names_its_own_column(kind):
    columns = importing.columns(LISTS[kind])
    for headings in (
        [each.label.zh for each in columns],
        [each.label.en for each in columns],
        [each.id.rpartition(".")[2] for each in columns],
    ):
        (record,) = read_table(
            text([headings, [str(n) for n in range(len(columns))]]), Layout(columns, [["member"]])
        ).records
        assert record.values == {each.id: str(n) for n, each in enumerate(columns)}


@pytest.mark.parametrize(
    ("heading", "read"),
    [
        ("弯曲矢高", 2),
        ("弯曲矢高cm", 20),
        ("弯曲矢高/cm", 20),
        ("弯曲矢高（厘米）", 20),
        ("Bow [cm]", 20),
        ("Bow (in)", None),
    ],
)
def test_a_unit_in_a_heading_is_converted_or_refused(tab, heading, read):
    found = importing.preview(load(tab, frame(1, 1)).survey, LISTS["column"], f"id\t{heading}\nA1\t2")
    assert (found.change.get("column.bow_mm@1-A1"), bool(found.problems)) == (read, read is None)


def test_a_force_and_its_resistance_must_share_a_unit(tab):
    preview(load(tab, frame(1, 1)), "Member,S (kN),R (N)\na,90,50000", "member_force")
    assert "Row 2, column C: Two columns must share one unit" in tab.text("#problems")


def depth(tab, source):
    found = importing.preview(load(tab, frame(1, 1)).survey, LISTS["column"], source)
    return found.change.get("column.crack_depth_mm@1-A1"), [(each.row, each.column) for each in found.problems]


@pytest.mark.parametrize(
    ("lines", "read"),
    [
        ("木柱记录表,单位：cm\n构件,裂缝最大深度\nA1,25", 250),
        ("木柱记录表（厘米）\n构件,裂缝最大深度\nA1,25", 250),
        ("构件,裂缝最大深度\n,（cm）\nA1,25", 250),
        ("构件,裂缝最大深度\n,cm\nA1,25", 250),
        ("构件,裂缝最大深度\nA1,25\n注：表中尺寸以厘米计", 250),
        ("单位：cm\n构件,裂缝最大深度（mm）\nA1,25", 25),
        ("单位：示例设计院\n构件,裂缝最大深度\nA1,25", 25),
        ("单位：cm\n构件,裂缝最大深度\nA2,3\n\n单位：mm\n构件,裂缝最大深度\nA1,25", None),
        ("单位：高度 m，其余 cm\n构件,裂缝最大深度\nA1,25", None),
        ("构件,裂缝最大深度\nA1,25\n注：单位为 cm\n构件,裂缝最大深度\nA2,3", 250),
        ("构件,裂缝最大深度\nA1,25\n后殿记录表,单位：cm\n构件,裂缝最大深度\nA2,3", 25),
        ("构件,裂缝最大深度\nA2,3\n后殿记录表,单位：cm\n构件,裂缝最大深度\nA1,25", 250),
        ("单位：寸\n构件,裂缝最大深度\nA1,25", None),
    ],
)
def test_a_unit_in_a_title_a_second_header_row_or_a_footnote_is_converted_or_refused(tab, lines, read):
    found, problems = depth(tab, lines)
    assert (found, bool(problems)) == (read, read is None)


def test_a_cell_shown_as_a_percentage_is_that_many_percent_whatever_the_titles_unit(tab):
    def dress(sheet):
        sheet["B3"].number_format = "0%"

    source = files.xlsx([["单位：cm"], ["构件", "柱脚实际承压面积占比"], ["A1", 0.85], ["A2", 70]], dress)
    changes = imported(load(tab, frame(1, 1)), source)
    assert changes == {"column.contact_percent@1-A1": 85, "column.contact_percent@1-A2": 70}


def test_a_formula_that_was_never_worked_out_is_no_zero(tab):
    assert depth(tab, files.unworked([["构件", "裂缝最大深度"], ["A1", "=25*10"]])) == (None, [(2, "B")])


def test_a_hidden_row_gives_no_reading(tab):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True

    assert depth(tab, files.xlsx([["构件", "裂缝最大深度"], ["A1", 5], ["A1", 250]], hide)) == (250, [])


def test_a_sheet_for_each_storey(tab):
    source = files.sheets(一层=[["构件", "最大挠度"], ["A1-A2", 3]], 二层=[["构件", "最大挠度"], ["A1-A2", 9]])
    changes = imported(load(tab, frame(1, 1) | {"heritage.storeys": 2}), source, "beam")
    assert changes == {"beam.sag_mm@1-A1-A2": 3, "beam.sag_mm@2-A1-A2": 9}


def test_findings_go_by_their_everyday_words_and_an_unknown_one_lists_them_in_chinese(tab):
    found = importing.preview(load(tab, frame(1, 1)).survey, LISTS["column"], "构件,检查所见\nA1,倾斜、开裂\nA2,坏了")
    [problem] = found.problems
    assert found.change == {"column.seen@1-A1": ["lean", "crack"]}
    assert "心腐" in problem.why.zh and not any(each.isascii() and each.isalpha() for each in problem.why.zh)


@pytest.mark.parametrize(
    ("heading", "damaged", "whole", "read"),
    [("受损量", "60%", "100", None), ("受损量（%）", "60", "500", None), ("受损量（%）", "60", "100", 60)],
)
def test_a_percentage_of_damage_is_never_read_as_a_small_extent(tab, heading, damaged, whole, read):
    table = text([["构件", heading, "总量"], ["门", damaged, whole]])
    if read is None:
        assert "the whole as 100" in preview(load(tab), table, "key_part").text("#problems")
    else:
        assert read in imported(load(tab), table, "key_part").values()


def test_a_share_written_as_a_fraction_is_queried(tab):
    assert "0.4% is unusual" in preview(load(tab, made_up.bridge()), "构件\t截面损失率\n1\t0.4", "bridge_span").text()


@pytest.mark.parametrize(
    ("kind", "member", "heading", "key"),
    [
        ("column", "A1", "柱头偏移", "column.head_shift_mm@1-A1"),
        ("column", "A1", "柱头偏移（mm）", "column.head_shift_mm@1-A1"),
        ("column", "A1", "柱脚错位", "column.offset_mm@1-A1"),
        ("beam", "A1-A2", "挠度", "beam.sag_mm@1-A1-A2"),
        ("joint", "A1", "拔榫量", "joint.pull_out_mm@1-A1-J"),
    ],
)
def test_readings_go_by_their_everyday_headings(tab, kind, member, heading, key):
    found = importing.preview(load(tab, frame(1, 1)).survey, LISTS[kind], f"构件,{heading}\n{member},30")
    assert found.change == {key: 30}
