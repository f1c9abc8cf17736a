"""Stored results are made anew only when the rules' version changes, so findings must not change without it."""

import json

from tests.rules.pinned import FILE, today


def test_the_examples_findings_are_those_of_this_version():
    assert today() == json.loads(FILE.read_text("utf-8")), (
        "Raise rules.catalogue.VERSION, unless it has been raised since the last release. "
        "Then run: python -m tests.rules.pinned"
    )
