"""The commands that read and write the user's files."""

import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from rules.examples import shapes
from tests.webapp.cli.running import EXAMPLES, ROOT, anju, as_json, example
from webapp.cli import main
from webapp.errors import PdfUnavailable

CONCLUSIONS = {"meets", "repair", "strengthen", "demolish", "relocate", "incomplete", "out_of_scope"}


def process(*arguments, stdout=subprocess.PIPE, flags=(), **environment):
    command = [sys.executable, *flags, "-m", "webapp", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=os.environ | environment, stdout=stdout, stderr=subprocess.PIPE)


def test_the_examples_give_every_conclusion_as_their_names_say(tmp_path):
    anju("examples", tmp_path / "new")
    files = sorted((tmp_path / "new").iterdir())
    results = [json.loads(line) for line in anju("assess", *files, "--json").stdout.splitlines()]
    assert {result["conclusion"] for result in results if result["standard"] == "liaoning-2021"} == CONCLUSIONS
    for file, result in zip(files, results, strict=True):
        says = file.stem.endswith(result["conclusion"].removeprefix("village_").replace("_", "-"))
        assert says or file.stem in {each.id for each in shapes.EXAMPLES}  # these are named for their shape


def test_an_edited_example_is_not_overwritten_unasked(tmp_path):
    anju("examples", tmp_path)
    anju("examples", tmp_path)
    (tmp_path / "brick-meets.json").write_text("mine")
    assert "--overwrite" in anju("examples", tmp_path, status=2).stderr
    assert (tmp_path / "brick-meets.json").read_text() == "mine"
    anju("examples", tmp_path, "--overwrite")
    assert as_json("assess", tmp_path / "brick-meets.json")["conclusion"] == "meets"


def test_a_finding_gives_its_member_verb_and_working(tmp_path):
    # 4.2.2-2 asks for M0.4 at intensity 7.
    result = as_json("assess", example(tmp_path, "brick-meets", {"wall.mortar_mpa@1-left": 0.3}))
    (missed,) = (each for each in result["findings"] if (each["clause"], each["outcome"]) == ("4.2.2-2", "not_met"))
    line = missed["working"][0]
    assert (missed["member"], missed["verb"]) == ("1-left", "shall")
    assert (line["value"]["en"], line["limit"]["en"], line["holds"]) == ("0.3 MPa", "≥ 0.4 MPa", False)
    assert (result["standard"], result["conclusion"], result["urgent"]) == ("liaoning-2021", "strengthen", False)
    assert "4.2.2-2" in result["deciding"]


def test_unanswered_lists_fact_ids_and_gaps_give_keys_and_reasons(tmp_path):
    blanks = {"wall.leaning@1-left": None, "wall.leaning@1-back": "", "wall.leaning@1-right": "cannot_tell"}
    result = as_json("assess", example(tmp_path, "brick-meets", blanks))
    assert (result["conclusion"], result["unanswered"]) == ("incomplete", ["wall.leaning"])
    assert result["unanswered_keys"] == ["wall.leaning@1-back", "wall.leaning@1-left"]
    assert [gap["reason"] for gap in result["gaps"]] == ["unanswered", "unanswered", "cannot_tell"]


def test_an_estimate_that_straddles_the_verdict_shows_both_ends(tmp_path):
    file = example(tmp_path, "brick-estimated-mortar-incomplete")
    assert as_json("assess", file)["ends"] == {"low": "strengthen", "high": "meets"}
    assert "Have it tested" in anju("assess", file).stdout


def test_an_unusual_number_is_queried(tmp_path):
    result = as_json("assess", example(tmp_path, "brick-meets", {"storey.height_m@1": 5.9}))
    assert [each["key"] for each in result["unusual"]] == ["storey.height_m@1"]


def test_an_answer_about_a_wall_that_the_plan_lacks_is_listed_as_unused(tmp_path):
    assert (
        "wall.crack_mm@2-left"
        in as_json("assess", example(tmp_path, "brick-meets", {"wall.crack_mm@2-left": 1}))["unused"]
    )


def test_every_example_reads_in_both_languages(tmp_path):
    files = [example(tmp_path, name.removesuffix(".json")) for name in EXAMPLES]
    assert "URGENT! The house stands on dangerous ground." in anju("assess", *files).stdout
    assert "紧急！房屋位于危险地段。" in anju("assess", *files, "--lang", "zh").stdout
    assert "满足要求" in anju("assess", tmp_path / "brick-meets.json", "--all", LC_ALL="zh_CN.UTF-8").stdout


def test_bad_files_do_not_hide_the_others(tmp_path):
    bad, good = example(tmp_path, "brick-repair", {"plan.depht_m": 6}), example(tmp_path, "brick-meets")
    result = anju("assess", bad, tmp_path / "absent.json", tmp_path, good, "--json", status=2)
    assert json.loads(result.stdout)["file"] == str(good)
    assert len(result.stderr.splitlines()) == 3
    assert f"{bad}: plan.depht_m: Unknown fact id" in result.stderr
    assert "absent.json: There is no such file" in result.stderr
    assert "没有这个调查项" in anju("assess", bad, "--lang", "zh", status=2).stderr


def test_a_file_s_text_is_neither_markup_nor_an_escape(tmp_path):
    result = anju("assess", example(tmp_path, "brick-meets", {"\x1b[2J[/bold]\x9b": 1}), status=2)
    assert r"\x1b[2J[/bold]\x9b" in result.stderr
    anju("import", example(tmp_path, "brick-meets", house={"address": "[/red] :smile: \x9b"}), "--data", tmp_path)
    assert r"[/red] :smile: \x9b" in anju("list", "--data", tmp_path).stdout


@pytest.mark.parametrize("encoding", ["ascii", "gbk"])
def test_a_console_need_not_be_utf_8(tmp_path, encoding):
    done = process("assess", example(tmp_path, "earth-demolish"), "--lang", "zh", PYTHONIOENCODING=encoding)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "建议拆除".encode(encoding, "backslashreplace") in done.stdout


def test_a_closed_pipe_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    done = process("coverage", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_quick_commands_load_neither_the_web_app_nor_the_database(tmp_path):
    shear = ["calc", "wall-shear", "--masonry=brick", "--mortar=5", "--area-m2=1", "--stress-mpa=0"]
    for arguments in (["assess", example(tmp_path, "brick-meets")], ["facts", "--json"], shear):
        done = process(*arguments, flags=["-X", "importtime"])
        loaded = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
        assert done.returncode == 0
        assert loaded & {"click", "flask", "sqlalchemy"} == {"click"}


def test_a_fault_of_our_own_is_reported_without_a_traceback(monkeypatch):
    monkeypatch.setattr("rules.coverage.coverage", lambda: 1 / 0)
    result = CliRunner().invoke(main, ["coverage", "--lang", "en"])
    assert (result.exit_code, len(result.stderr.splitlines())) == (2, 1)
    assert "ZeroDivisionError" in result.stderr


def test_facts_say_what_they_take():
    facts = {fact["id"]: fact for fact in as_json("facts")}
    crack, depth = facts["wall.crack_mm"], facts["plan.depth_m"]
    wanted = {"type": "number", "unit": "mm", "owner": "wall", "sound": "none", "none_allowed": True}
    assert wanted.items() <= crack.items()
    assert (depth["unit"], depth["owner"], depth["sound"], depth["none_allowed"]) == ("m", None, None, False)
    assert depth["range"]["min"] < 6 < depth["range"]["max"]
    assert "7(0.15g)" in [option["id"] for option in facts["site.intensity"]["options"]]
    assert all(fact["zh"] and fact["en"] and fact["standards"] for fact in facts.values())
    assert "wall.crack_mm@wall" in anju("facts").stdout


def test_coverage_lists_every_clause():
    rows = as_json("coverage")
    assert len(rows) == 530
    assert {"standard": "liaoning-2021", "clause": "1.0.1", "status": "informative"}.items() <= rows[0].items()
    assert "采用替代限值" in anju("coverage", "--lang", "zh").stdout


def test_a_report_is_a_pdf_in_chinese_unless_asked_otherwise(tmp_path):
    file = example(tmp_path, "brick-repair")
    anju("report", file, "-o", tmp_path / "out.pdf")
    assert "需修复" in "".join(page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages)
    anju("report", file, "-o", tmp_path / "out.html", "--lang", "en")
    assert "Not passed: repair" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_without_pango_the_way_out_is_named_and_the_old_report_stays(tmp_path, monkeypatch):
    def no_pango(html, files):
        raise PdfUnavailable("no_pango")

    monkeypatch.setattr("webapp.convert.pdf.render_pdf", no_pango)
    (tmp_path / "out.pdf").write_text("old")
    said = anju("report", example(tmp_path, "brick-meets"), "-o", tmp_path / "out.pdf", status=2).stderr
    assert "weasyprint/stable/first_steps.html#installation" in said
    assert "report.html" in said
    assert (tmp_path / "out.pdf").read_text() == "old"


def test_a_full_disk_leaves_no_half_written_report(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    file = example(tmp_path, "brick-meets")
    monkeypatch.setattr(os, "fsync", full)
    assert "disk is full" in anju("report", file, "-o", tmp_path / "out.html", status=2).stderr
    assert list(tmp_path.iterdir()) == [file]


def test_a_report_cannot_replace_its_survey(tmp_path):
    file = example(tmp_path, "brick-meets")
    assert ".pdf or .html" in anju("report", file, "-o", file, status=2).stderr
    assert as_json("assess", file)["conclusion"] == "meets"


def test_the_version_is_shown():
    assert anju("--version").stdout.startswith("anju ")


def test_a_house_outside_the_scope_gives_what_is_proven_and_its_risk_class(tmp_path):
    result = as_json("assess", example(tmp_path, "stone-strengthen", {"house.storeys": 3}))
    assert (result["conclusion"], result["so_far"], result["risk"]) == ("out_of_scope", "strengthen", 3)
