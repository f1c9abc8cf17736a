"""A standard with conclusions of its own is counted, coloured, ordered and exported with no change to the office."""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
USE = """
import json
from pathlib import Path
from sync import Store
from tests.office import county
from tests.office.site import Site

houses = {"a": "brick-meets", "b": "brick-repair", "c": "timber-strengthen", "d": "earth-demolish"}
houses["open"] = "brick-meets"
with Store(Path("data")) as store:
    reader = Site(store, None).client("read_only")
    for id, example in houses.items():
        county.house(store, id)
        blank = {"answer:plan.depth_m": None} if id == "open" else {}
        county.survey(store, id, id, example, more={"standard": "graded-2031", **blank})
    found = {
        "counts": reader.get("/api/v1/counts").json["total"],
        "concluded": county.listed(reader, "/houses?status=concluded"),
        "colours": [each.get("class") for each in reader.visit("/houses").all(".rows [class*=tone]:first-of-type")],
        "table": reader.get("/export?form=csv").text,
        "verdict": reader.visit("/surveys/b").one("#conclusion").get("class"),
    }
print(json.dumps(found))
"""


def test_an_office_takes_grades_a_to_d_as_appraisals(tmp_path):
    shutil.copytree(ROOT / "rules", tmp_path / "rules")
    shutil.copytree(Path(__file__).parent / "graded_2031", tmp_path / "rules/graded_2031")
    catalogue = tmp_path / "rules/catalogue.py"
    catalogue.write_text(catalogue.read_text("utf-8").replace("IDS = [", 'IDS = ["graded-2031", '), "utf-8")
    code = f"import sys; sys.path.insert(1, {str(ROOT)!r})\n{USE}"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert found["counts"]["status"] == {"a": 1, "b": 1, "c": 1, "d": 1, "incomplete": 1}
    assert (found["counts"]["urgent"], found["concluded"]) == (1, ["d", "c", "b", "a"])
    assert found["colours"] == [f"chip tone-{tone}" for tone in ("bad", "bad", "warn", "open", "good")]
    assert found["verdict"] == "conclusion tone-warn"
    standings = [row["House's standing"] for row in csv.DictReader(found["table"].splitlines())]
    assert standings == ["Grade D", "Grade C", "Grade B", "No conclusion", "Grade A"]
