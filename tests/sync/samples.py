"""Made-up changes and values, the awkward ones included."""

from dataclasses import replace

from tests.sync.support import a_change


def nested(depth):
    return [nested(depth - 1)] if depth else 0


FIRST = a_change({'a","b': 1, "墙": "f" * 64}, a_change({"elsewhere": 1}), at="2026-05-01T08:00:00+00:00")
SECOND = a_change({"墙": nested(30), "c": '\0\n"' + "e" * 64 + '"'}, FIRST, at="1970-01-01T00:00:00+00:00")
RARE = replace(a_change({"c": None}, FIRST, SECOND), rivals={"c": [1.5]}, extra={"witness": nested(31)})
