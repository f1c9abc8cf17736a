import io

import openpyxl
import pytest
from click.testing import CliRunner

from tests.webapp.office.programme import year
from webapp.cli.office import office as command
from webapp.errors import Refused
from webapp.jobs.appraisal import planning
from webapp.office import audit


@pytest.fixture
def export(office, tmp_path):
    year.fill(office)

    def run(name, *more):
        arguments = ["export", str(tmp_path / name), "--data", str(office.store.folder), "--lang", "en", *more]
        assert CliRunner().invoke(command, arguments, catch_exceptions=False).exit_code == 0
        return (tmp_path / name).read_bytes()

    return run


def test_the_command_writes_what_the_screen_does(office, admin, export):
    year.set_terms(admin)
    year.freeze(admin)
    assert export("a.CSV") == admin.get("/export?form=csv").data and year.NAME.encode() not in export("b.csv")
    assert (
        export("a.geojson", "--personal", "urgent=yes")
        == admin.get("/export?form=geojson&personal=yes&urgent=yes").data
    )
    books = export("a.xlsx"), admin.get("/export?form=xlsx").data
    written, shown = ([*openpyxl.load_workbook(io.BytesIO(each)).active.values] for each in books)
    assert written == shown and len(written) == 6
    assert audit.page(office.store, action="export")[3].detail == "geojson personal=yes urgent=yes"


def test_it_works_out_the_costs_that_are_due(office, export):
    planning.set_prices(office.store, "示例县", {"secure_chimney": "151"}, author="Reviewer")
    assert b",551.5," in export("a.csv")


def test_it_refuses_a_bad_name_or_filter_and_keeps_a_file_that_is_there(export, tmp_path):
    (tmp_path / "mine.csv").write_text("a roster")
    for arguments in (["a.txt"], ["a.csv", "staus=meets"], ["a.csv", "urgent"], ["mine.csv"], ["missing/a.csv"]):
        with pytest.raises(Refused):
            export(*arguments)
    assert (tmp_path / "mine.csv").read_text() == "a roster" and not (tmp_path / "a.csv").exists()
    assert b"door earth" in export("mine.csv", "--overwrite")
