"""Whether OpenQuake's own reader loads the exposure export, and GEM's validator accepts its strings.

They are a large install, so they have a Python of their own:

    python -m venv oq && oq/bin/pip install openquake.engine openquake.gem_taxonomy
    python -m benchmarks.openquake oq/bin/python
"""

import io
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from zipfile import ZipFile

from benchmarks.figures import Figure, show
from benchmarks.weak_houses import weak_house
from rules.examples import every_example
from rules.liaoning_2021 import STANDARD
from sync import Store
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey
from webapp.jobs.appraisal import planning
from webapp.office import maintenance
from webapp.office.dashboard import exposure
from webapp.office.dashboard.filters import Filter
from webapp.office.index import taxonomy, updating
from webapp.records import offers
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars
from webapp.records.model import Position, house_subject

WEAK_HOUSES = 12
_READ = """
import json, sys
from openquake.gem_taxonomy import GemTaxonomy
from openquake.risklib.asset import Exposure

exposure = Exposure.read_all([sys.argv[1]])
validator, refused = GemTaxonomy(vers=sys.argv[2]), []
for string in {*exposure.tagcol.taxonomy[1:], *json.load(sys.stdin)}:
    try:
        report = validator.validate(string)[-1]
        refused += [] if report["is_canonical"] else [f"{string}: {report}"]
    except ValueError as error:
        refused.append(f"{string}: {error}")
assets = exposure.assets
print(json.dumps([len(assets), float(assets["occupants_night"].sum()), refused]))
"""


def measure(python: str) -> Iterator[Figure]:
    """Every example and some weak houses, with the strings that those would have once strengthened."""
    files = [each.survey() for each in every_example()]
    files += [files[0] | {"standard": STANDARD.id, "answers": weak_house(seed)} for seed in range(WEAK_HOUSES)]
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "office")) as store:
        maintenance.migrate(store)
        buildings, people, strengthened = 0, 0, []
        for number, content in enumerate(files):
            house = {"county": "虚构县", "township": "虚构 镇", "village": '虚构"村", 东', "address": f"{number}号"}
            survey = import_survey(store, read_survey(json.dumps(content | {"house": house}).encode()), author="")[0]
            position = asdict(Position(41 + number / 1000, 123.0))
            store.record(house_subject(survey.house.id), {"position": position}, author="", action="describe")
            particulars.write(store, survey.house.id, Particulars(number % 5 or None))
            if offers.offer_of(survey).inspects:
                buildings, people = buildings + 1, people + number % 5
            if survey.standard is STANDARD:
                strengthened.append(taxonomy.taxonomy(planning.planned(survey, {}).chosen.answers(survey.given)))
        updating.rebuild(store)
        ZipFile(io.BytesIO(b"".join(exposure.model(store, Filter(((),), {}))))).extractall(folder)
        command = [python, "-c", _READ, str(Path(folder, "exposure.xml")), taxonomy.VERSION]
        said = subprocess.run(command, input=json.dumps(strengthened), stdout=subprocess.PIPE, text=True, check=True)
    assets, occupants, refused = json.loads(said.stdout.splitlines()[-1])
    print(*refused, sep="\n", file=sys.stderr)
    yield Figure(f"Of {buildings} buildings, those that OpenQuake lacks or adds", abs(assets - buildings), "houses", 0)
    yield Figure(f"Of {people} occupants, those that it lacks or adds", abs(occupants - people), "people", 0)
    yield Figure("Strings that GEM's validator refuses or would reorder", len(refused), "strings", 0)


if __name__ == "__main__":
    show("openquake", measure(sys.argv[1]))
