"""Steps from a failing made-up house to its accepted work."""

from itertools import count

from rules.examples.builder import otherwise_sound
from tests.webapp.screens import photo
from webapp.records import saving

# Its front wall is cracked, its chimney is loose, and a flue hollows out a corner.
FAULTS = {"walls.flue_in_junction": True}
HOUSE = {"county": "示例县", "township": "东山乡", "village": "东村", "address": "1号", "householder": "独一户主"}
_SHADES = count(1)


def confirm(tab):
    form = "form[action*='/plan/confirm']"
    return tab.go("plan").submit(form, engineer="Engineer A", qualification="Made-up 1")


def confirmed(tab, example="brick-repair", changes=FAULTS):
    tab.open("/settings").submit("main form[data-warns]", surveyor="Inspector A", training="Course 7")
    return confirm(tab.load(example, changes, house=HOUSE)).go("works")


def card(work):
    return f'[data-work="{work}"]'


def work_ids(tab):
    return [each.get("data-work") for each in tab.all("section.work")]


def photograph(tab, work):
    for form in [each.get("id") for each in tab.all(f"{card(work)} form[data-photos]")]:
        tab.submit(f"#{form}", photo=photo((next(_SHADES) * 7 % 256, 90, 90)))
    return tab


def judge(tab, work, verdict="pass"):
    return tab.press(f"{card(work)} .verdicts", f"[value={verdict}]")


def inspect(tab):
    for work in work_ids(tab.go("works")):
        judge(photograph(tab, work).press(f"{card(work)} .built", "[name=pick]"), work)
    return tab


def accept(tab):
    return inspect(tab).submit("#signing")


def finish(tab):
    """Confirm what was carried over, and find the house's condition sound."""
    survey = tab.survey
    carried = {key: value["value"] for key, value in survey.given.items() if isinstance(value, dict)}
    known = survey.given | carried
    answers = carried | {key: new for key, new in otherwise_sound(survey.standard, known).items() if key not in known}
    saving.record(tab.store, survey.id, {f"answer:{k}": v for k, v in answers.items()}, author="", action="answer")
    return answers.keys() - carried.keys()
