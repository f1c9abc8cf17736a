import csv
import io
import json
import tracemalloc
from itertools import count

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.webapp.sheets.files import HEADER, ROWS
from webapp.records import geo
from webapp.records.model import Position
from webapp.sheets.reader import read_sheets
from webapp.sheets.roster import read_roster
from webapp.sheets.writers import csv_chunks, geojson_chunks, xlsx_chunks

NOTES = ["=1+1", "@east wall", "-crack 2 mm", "{=1+1}"]
either_writer = pytest.mark.parametrize("write", [csv_chunks, xlsx_chunks])


def opened(chunks):
    return openpyxl.load_workbook(io.BytesIO(b"".join(chunks)))


def test_f12_text_survives_opening_saving_and_importing():
    book = opened(xlsx_chunks(HEADER, ROWS))
    assert {(cell.data_type, cell.number_format) for cell in book.active[2]} == {("s", "@")}
    book.save(saved := io.BytesIO())
    exported = b"".join(csv_chunks(HEADER, ROWS))
    assert exported.startswith(b"\xef\xbb\xbf")
    for data in (saved.getvalue(), exported):
        row = read_roster(data).rows[0]
        assert (row.id_number, row.code, row.door, row.village) == ("999999199001011238", "007", "3-12", "测试村")


def test_f13_notes_are_inert_and_a_negative_number_is_a_number():
    row = [*NOTES, -0.15, 10**17 + 1, None, float("nan")]
    cells = opened(xlsx_chunks(["=A1"], [row])).active[2]
    assert [(each.value, each.data_type) for each in cells] == [
        *((note, "s") for note in NOTES),
        (-0.15, "n"),
        ("100000000000000001", "s"),
    ]
    text = b"".join(csv_chunks(["=A1"], [row])).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(text), quoting=csv.QUOTE_NONNUMERIC)) == [
        ["'=A1"],
        ["'=1+1", "'@east wall", "'-crack 2 mm", "{=1+1}", -0.15, "100000000000000001", "", ""],
    ]


@either_writer
@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(texts=st.lists(st.text("=+-@'\" \t\r\n,;|<>&_x0村＝\x01", min_size=1, max_size=8), min_size=2, max_size=20))
@example(texts=[*NOTES, "'=1", "<r><t>a & b</t></r>", "_x0041_", "<table>", " 007 ", "a\r\nb"])
@example(texts=["0", ";", ";;0"])
def test_what_is_exported_reads_back_unchanged(write, texts):
    (sheet,) = read_sheets(b"".join(write(["a", "b"], [texts, texts])))
    assert sheet.rows == {1: ["a", "b"], 2: texts, 3: texts}


def test_a_full_sheet_continues_on_the_next():
    book = opened(xlsx_chunks(["n"], ([n] for n in range(4)), title="房屋/全部", sheet_rows=3))
    assert {sheet.title: [row[0] for row in sheet.values] for sheet in book} == {
        "房屋 全部": ["n", 0, 1],
        "房屋 全部 2": ["n", 2, 3],
    }


def test_csv_and_geojson_start_before_the_rows_end():
    assert next(csv_chunks(["n"], ([n] for n in count())))
    assert next(geojson_chunks((None, {"n": n}) for n in count()))


def test_xlsx_does_not_keep_its_rows():
    tracemalloc.start()
    try:
        for _ in xlsx_chunks(["n"], ([f"{n:05}" * 2000] for n in range(500))):
            pass
        assert tracemalloc.get_traced_memory()[1] < 2_000_000  # the rows are 5 MB
    finally:
        tracemalloc.stop()


@either_writer
def test_f14_a_house_from_gps_and_from_a_gcj_list_is_one_spot_and_is_shifted_once(write):
    gps = Position(30.0, 103.0, 4.0)
    listed = read_roster("村,门牌,纬度(GCJ-02),经度(GCJ-02),精度\n测试村,1,29.99730,103.00181,8米\n测试村,2,,,")
    position, no_fix = (row.position for row in listed.rows)
    assert (position, no_fix) == (Position(29.9973, 103.00181, 8.0, "GCJ-02"), None)
    moved = geo.convert(position, "WGS84")
    assert (moved.latitude, moved.longitude) == pytest.approx((gps.latitude, gps.longitude), abs=1e-5)

    collection = json.loads(b"".join(geojson_chunks([(position, {"note": "=1+1"}), (None, {})])))
    placed, unplaced = collection["features"]
    assert placed["geometry"]["coordinates"] == pytest.approx([103, 30], abs=1e-5)
    assert placed["properties"] == {"note": "=1+1", "datum": "WGS84", "recorded_datum": "GCJ-02", "accuracy_m": 8}
    assert unplaced["geometry"] is None

    point = geo.convert(position, "WGS84")
    row = ["测试村", "1", point.latitude, point.longitude, point.datum, point.accuracy_m]
    exported = b"".join(write(["村", "门牌", "纬度", "经度", "坐标系", "定位精度"], [row]))
    assert read_roster(exported, defaults={"datum": "GCJ-02"}).rows[0].position == point
