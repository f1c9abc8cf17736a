"""A province's variant needs one new folder in rules/ and one line in the catalogue."""

import json

from rules.examples.liaoning import EXAMPLES
from tests.variant.extending import run_with

USE = """
import json, sys
from pathlib import Path
from sync import Store
from webapp.app import create_app
from webapp.cli import main
from webapp.host import PHONE

for height in ("1.8", "1.81", "none"):
    main(["assess", f"{height}.json", "--json"], standalone_mode=False)
main(["report", "1.81.json", "-o", "report.html", "--lang", "en"], standalone_mode=False)
main(["clauses", "example-2030", "-o", "clauses.html", "--lang", "en"], standalone_mode=False)
main(["import", "none.json", "--data", "data"], standalone_mode=False)
with Store(Path("data")) as store:
    client = create_app(store, PHONE).test_client()
    (row,) = store.summaries.search()
    store.settings.set("language", "en")
    pages = (client.get(path, follow_redirects=True) for path in ("/", f"/surveys/{row.survey_id}/"))
    Path("pages.json").write_text(json.dumps([page.text for page in pages]))
"""


def test_one_folder_and_one_line_give_a_standard_its_commands_screens_and_report(tmp_path):
    sound = next(each for each in EXAMPLES if each.id == "brick-meets").survey()["answers"]
    for name, height in (("1.8", 1.8), ("1.81", 1.81), ("none", None)):
        survey = {"standard": "example-2030", "answers": sound | {"example.yard_wall_m": height}}
        (tmp_path / f"{name}.json").write_text(json.dumps(survey))

    printed = run_with("example-2030", tmp_path, USE)
    assessed = [json.loads(line) for line in printed.splitlines()[:3]]
    assert [each["conclusion"] for each in assessed] == ["meets", "repair", "incomplete"]
    assert assessed[1]["deciding"] == ["9.0.2", "9.0.1"]
    assert "Lower the yard wall." in (tmp_path / "report.html").read_text("utf-8")
    assert "«Height of the yard wall» ≤ 1.8 m" in (tmp_path / "clauses.html").read_text("utf-8")
    home, section = json.loads((tmp_path / "pages.json").read_text())
    assert "job=example-2030" in home
    assert "Height of the yard wall" in section
