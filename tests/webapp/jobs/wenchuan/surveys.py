"""Made-up Wenchuan surveys, opened in a tab."""

import json
from functools import cache

from rules.examples import wenchuan, wenchuan_works

EXAMPLES = {each.id: each for each in (*wenchuan.EXAMPLES, *wenchuan_works.EXAMPLES)}


@cache
def example(id):
    return EXAMPLES[id].survey()


def load(tab, id, changes=(), without=()):
    survey = example(id)
    answers = {key: value for key, value in survey["answers"].items() if not key.startswith(without)}
    tab.import_file(json.dumps(survey | {"answers": answers | dict(changes)}).encode())
    assert tab.status == 200, tab.text()
    return tab
