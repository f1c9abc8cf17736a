"""Steps on the Wenchuan screens, for a laptop and a phone alike."""

import json

from tests.webapp.jobs.wenchuan.surveys import example


def bring(surveyor, id, without=()):
    """Import a made-up survey, less some of its answers."""
    survey = example(id)
    answers = {key: value for key, value in survey["answers"].items() if not key.startswith(without)}
    content = json.dumps(survey | {"answers": answers}).encode()
    surveyor.follow("a[href$='/settings']")
    surveyor.at("input[name=survey]").set_input_files({"name": "a.json", "mimeType": "text/plain", "buffer": content})
    surveyor.follow("form[action$='/import'] button")


def open_tool(surveyor, link):
    surveyor.tap("#more-jobs summary")
    surveyor.follow(link)


def choose(surveyor, **chosen):
    for name, value in chosen.items():
        surveyor.at(f"select#{name}").select_option(value)
