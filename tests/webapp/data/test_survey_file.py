import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.catalogue import STANDARDS
from rules.engine import assess, read_answers
from rules.examples.liaoning import EXAMPLES
from sync import Store
from webapp.data.importing import import_survey
from webapp.data.json_text import MOST_BYTES
from webapp.data.survey_file import read_survey, write_survey
from webapp.errors import Refused
from webapp.houses import erasure
from webapp.records import saving
from webapp.records.model import House, Position

LIAONING = STANDARDS["liaoning-2021"]
FULL = {
    "house": {
        "county": "虚构县",
        "village": "虚构村",
        "address": 12,
        "built": 1985,
        "householder": "虚构户主",
        "phone": "000-0000",
        "position": {"latitude": 41.5, "longitude": "123.25", "accuracy_m": 8},
    },
    "date": "2026年5月1日",
    "notes": {"wall.crack_mm@1-back": "窗下", "plan.depth_m": "量了两次"},
}


def text(answers=None, **more):
    content = {"standard": "liaoning-2021", "answers": {"plan.depth_m": 6} if answers is None else answers} | more
    return json.dumps(content, ensure_ascii=False, indent=2)


def file(answers=None, **more):
    return text(answers, **more).encode()


def refusal(data):
    with pytest.raises(Refused) as caught:
        read_survey(data)
    assert caught.value.why.zh != caught.value.why.en
    return caught.value.why.en


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path) as opened:
        yield opened


def test_a_whole_file_is_read():
    survey = read_survey(file(**FULL))
    assert survey.house == House(
        county="虚构县",
        village="虚构村",
        address="12",
        built="1985",
        position=Position(41.5, 123.25, 8),
        personal={"householder": "虚构户主", "phone": "000-0000"},
    )
    assert (survey.id, survey.date, survey.notes) == ("", "2026-05-01", FULL["notes"])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gbk"])
def test_files_are_read_as_editors_save_them(encoding, ending):
    survey = read_survey(text(**FULL).replace("\n", ending).encode(encoding))
    assert (survey.house.village, survey.given) == ("虚构村", {"plan.depth_m": 6})


@pytest.mark.parametrize(
    ("key", "written", "stored"),
    [
        ("plan.depth_m", "６。５ m", 6.5),
        ("plan.depth_m", "650cm", 6.5),
        ("plan.depth_m", "cannot_tell", "cannot_tell"),
        ("site.intensity", 7.0, "7"),
        ("site.intensity", "7（0.15G）", "7(0.15g)"),
        ("site.intensity", {"any_of": [8, "7", "8"]}, {"any_of": ["7", "8"]}),
        ("wall.leaning@1-left", "否", False),
        ("wall.crack_mm@1-left", "none", "none"),
        ("wall.crack_mm@1-left", {"any_of": ["none", "1~2"]}, {"any_of": ["none", {"min": 1, "max": 2}]}),
        ("wall.mortar_mpa@1-left", "M1~M2.5", {"min": 1, "max": 2.5}),
        ("wall.openings@1-front", "1.50×1.5*2；1x2.1", "1.5x1.5*2; 1x2.1"),
        ("plan.depth_m", {"value": "6,5", "unconfirmed": "copied"}, {"value": 6.5, "unconfirmed": "copied"}),
        ("plan.depth_m", {"value": 6, "unconfirmed": False}, 6),
    ],
)
def test_answers_are_stored_in_one_spelling(store, key, written, stored):
    survey, _ = import_survey(store, read_survey(file({key: written})), author="")
    assert survey.given == {key: stored}


def test_blank_is_unanswered_and_never_zero():
    assert read_survey(file({"plan.depth_m": None, "plan.bays": " "})).given == {}


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b" \n", "empty"),
        (b"\xff\xd8\xff\xe0\x00\x10JFIF", "not text"),
        (b"[]", "one JSON object"),
        (file()[:-3], "cut short"),
        (file() + file(), "A file holds one survey"),
        (file().replace(b"6\n", b"6,\n"), "no comma after"),
        (text().replace('"answers":', '"answers"：').encode(), "Line 3, column 12: JSON needs plain"),
        (b"// house 1\n" + file(), "no comments"),
        (file().replace(b"6\n", b"NaN\n"), "Line 4, column 21: NaN"),
        (file().replace(b"6\n", b"-Infinity\n"), "Line 4"),
        (file().replace(b"6\n", b"1e999\n"), "Line 4"),
        (file().replace(b"6\n", b"9" * 5000), "overlong"),
        (file().replace(b"6\n", b'6, "plan.depth_m": 7'), "plan.depth_m: It is given twice"),
        (file({"plan.bays": 1}).replace(b"1\n", b'1, "plan.bays": true'), "plan.bays: It is given twice"),
        (file().replace(b"6\n", rb'"\ud800"'), "broken character"),
        (b"[" * 100_000, "more than 16 levels"),
        (file() + b" " * MOST_BYTES, "over 2 MiB"),
        (file(dict.fromkeys(map(str, range(10_001)))), "more than 10000 keys"),
        (b'{"answers": {}}', "must name its standard"),
        (b'{"standard": "liaoning-2021"}', "no “answers”"),
        (file(standard="liaoning"), "no standard “liaoning”"),
        (file([]), "answers: This must be a JSON object"),
        (file(note={}), "Did you mean notes?"),
        (file(house={"adress": "1"}), "house.adress: Unknown key"),
        (file(house={"address": ["1"]}), "house.address: This must be text"),
        (file(house={"address": "长" * 101}), "house.address: At most 100"),
        (file(house={"position": {"latitude": 123, "longitude": 41}}), "house.position"),
        (file(house={"position": {"latitude": 41, "longitude": 123, "datum": "local"}}), "WGS84"),
        (file(date="01/05/2026"), "date: Write the date like 2026-05-01"),
        (file(notes={"plan.depht_m": "x"}), "notes.plan.depht_m: Unknown fact id"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(data, named):
    assert named in refusal(data)


def test_a_mistake_that_repeats_on_every_wall_is_counted():
    answers = {"plan.bays": 30} | {f"wall.bearing@1-x{n}": True for n in range(1, 30)}
    with pytest.raises(Refused) as refusal:
        read_survey(json.dumps({"standard": "liaoning-2021", "answers": answers}).encode())
    lines = refusal.value.why.en.splitlines()
    assert (len(lines), lines[0][:9], lines[-1]) == (4, "plan.bays", "And 16 more with the same mistakes.")


def test_every_bad_answer_is_named():
    bad = {"plan.depht_m": 6, "plan.bays": -1, "wall.leaning": True} | {f"other.{n}": None for n in range(40)}
    lines = refusal(file(bad | {"plan.depth_m": 6})).splitlines()
    assert [line.partition(":")[0] for line in lines] == list(bad)
    assert "Did you mean plan.depth_m?" in lines[0]


def test_brackets_and_nan_in_text_and_a_repeated_key_that_agrees_are_read():
    note = '[{ \\" NaN ' * 20 + "."
    survey = read_survey(file(house={"note": note}).replace(b"6\n", b'6, "plan.depth_m": 6.0'))
    assert (survey.house.note, survey.given) == (note, {"plan.depth_m": 6})


SCRAPS = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6) | st.sampled_from(["none", "1~2"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["any_of", "min", "max", "value", "unconfirmed", "position"]), inner)
    ),
    max_leaves=6,
)


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(st.sampled_from(["plan.bays", "site.intensity", "wall.crack_mm@1-left", "wall.openings@1-left"]), SCRAPS)
def test_any_value_is_refused_or_survives_being_written(key, value):
    for data in (file({key: value}), file(house=value), file(notes=value), file(date=value)):
        try:
            survey = read_survey(data)
        except Refused:
            continue
        assert read_survey(write_survey(survey)) == survey


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.id)
def test_storing_and_writing_change_no_finding(store, example):
    content = example.survey()
    stored, _ = import_survey(store, read_survey(json.dumps(content).encode()), author="")
    direct = assess(LIAONING, read_answers(LIAONING, content["answers"]))
    assert read_survey(write_survey(stored)).assessment.findings == direct.findings
    assert store.summaries.get(stored.id).conclusion == direct.conclusion.id


def test_personal_details_stay_out_of_the_log_and_of_a_written_file(store):
    stored, _ = import_survey(store, read_survey(file(**FULL)), author="")
    assert stored.house.personal["householder"] == "虚构户主"
    assert json.loads(write_survey(stored)) == {
        "standard": "liaoning-2021",
        "house": {
            "county": "虚构县",
            "village": "虚构村",
            "address": "12",
            "built": "1985",
            "position": {"latitude": 41.5, "longitude": 123.25, "accuracy_m": 8, "datum": "WGS84"},
        },
        "date": "2026-05-01",
        "answers": {"plan.depth_m": 6},
        "notes": FULL["notes"],
    }
    with store.snapshot() as log:
        assert not any("虚构户主".encode() in change.to_bytes() for change in log)


def test_the_same_content_makes_no_double_and_undoes_no_edit(store):
    first, new = import_survey(store, read_survey(file({"plan.depth_m": 6, "plan.bays": 3})), author="")
    saving.record(store, first.id, {"answer:plan.bays": 4}, author="", action="answer")
    again, new_again = import_survey(store, read_survey(file({"plan.bays": "3", "plan.depth_m": "6 m"})), author="")
    assert (new, new_again, again.id, again.given["plan.bays"]) == (True, False, first.id, 4)
    assert store.summaries.count() == 1


def test_houses_that_differ_only_in_their_householder_are_both_kept(store):
    files = [file(house={"householder": name}) for name in ("虚构甲", "虚构乙", "虚构乙", "虚构甲")]
    assert [import_survey(store, read_survey(each), author="")[1] for each in files] == [True, True, False, False]


def test_an_old_file_does_not_bring_back_erased_details(store):
    first, _ = import_survey(store, read_survey(file(**FULL)), author="")
    erasure.erase(store, first.house.id)
    again, new = import_survey(store, read_survey(file(**FULL)), author="")
    assert (new, again.house.personal) == (False, {})
