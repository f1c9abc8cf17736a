"""Made-up heritage buildings, opened in a tab."""

import json

from rules.db11_1689_2019 import STANDARD
from rules.examples.heritage import frame, otherwise_sound


def load(tab, answers=None, without=(), page="members"):
    """By default a sound hall of two bays by two, less the answers whose keys begin as given."""
    whole = otherwise_sound(answers or frame(2, 2))
    kept = {key: value for key, value in whole.items() if not key.startswith(without)}
    tab.import_file(json.dumps({"standard": STANDARD.id, "answers": kept}).encode())
    assert tab.status == 200, tab.text()
    return tab.go(f"sections/{page}")


def send(tab, form, button=None, **typed):
    """As a browser would: an unticked box sends nothing. `typed` may tick one, or untick it with None."""
    element = tab.one(form)
    data = {
        each.get("name"): each.get("value", "")
        for each in element.iter("input")
        if each.get("type") != "file" and (each.get("type") != "checkbox" or "checked" in each.attrib)
    }
    if button:
        pressed = tab.one(f"{form} button{button}")
        data[pressed.get("name")] = pressed.get("value")
    return tab.open(element.get("action"), "POST", data={k: v for k, v in (data | typed).items() if v is not None})


def tick(tab, key, *signs):
    return send(tab, f'[id="answer-{key}"]', **{f"sign.{sign}": "on" for sign in signs})


def plan(tab, kind="column"):
    links = tab.go("sections/members").all(f"#plan-{kind} a")
    return {each.get("href").rpartition("@")[2]: each.get("data-status") for each in links}
