import hashlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sync.canonical import encode
from sync.changes import Change, State
from sync.errors import BadChange, NewerFormat
from tests.sync.samples import nested
from tests.sync.support import a_change

STORED = (
    '{"action":"answer","at":"2026-01-01","author":"surveyor","device":"phone","format":1,'
    '"replaces":[],"subject":"survey/1","values":{"a":null,"b":["砖",1]}}'
).encode()


def test_the_stored_form_and_id_are_fixed():
    change = a_change({"b": ("砖", 1), "a": None})
    assert change.to_bytes() == STORED
    assert change.id == hashlib.sha256(STORED).hexdigest()
    assert Change.from_bytes(STORED) == change


def test_unknown_fields_survive_with_the_same_id():
    data = STORED[:-1] + b',"witness":{"key":"k"}}'
    change = Change.from_bytes(data)
    assert (change.to_bytes(), change.id) == (data, hashlib.sha256(data).hexdigest())


def test_a_change_does_not_follow_the_callers_lists():
    values = {"a": [1]}
    change = a_change(values)
    values["a"].append(2)
    assert change.values == {"a": [1]}


@pytest.mark.parametrize("value", ["[" * 99, '\\"' + "{" * 99, ["\\", "[" * 99], "a\nb\0", nested(30)])
def test_awkward_values_survive(value):
    assert Change.from_bytes(a_change({"a": value}).to_bytes()).values == {"a": value}


BAD_BYTES = {
    "empty": b"",
    "cut short": STORED[:-1],
    "not UTF-8": b"\xff",
    "not an object": b"[]",
    "spaced": STORED + b" ",
    "repeated key": STORED.replace(b'"a":null', b'"a":1,"a":null'),
    "no author": STORED.replace(b'"author":"surveyor",', b""),
    "numeric author": STORED.replace(b'"surveyor"', b"7"),
    "bad parent": STORED.replace(b"[]", b'["x"]'),
    "format 0": STORED.replace(b'"format":1', b'"format":0'),
    "stray rival": STORED.replace(b'"subject"', b'"rivals":{"z":[1]},"subject"'),
    "NaN": STORED.replace(b"null", b"NaN"),
    "half a character": STORED.replace(b"null", b'"\\ud800"'),
    "huge number": STORED.replace(b"null", b"9" * 5000),
    "deep": b"[" * 100_000,
    "large": STORED.replace(b"null", b'"' + b"x" * 4 * 2**20 + b'"'),
}


@pytest.mark.parametrize("name", BAD_BYTES)
def test_bad_bytes_are_refused(name):
    with pytest.raises(BadChange):
        Change.from_bytes(BAD_BYTES[name])


@pytest.mark.parametrize("values", [{}, {"": 1}, {1: 1}, {"a": {1: 1}}, {"a": b""}, {"a": 1e999}, {"a": nested(31)}])
def test_bad_values_are_refused(values):
    with pytest.raises(BadChange):
        a_change(values)


def test_a_newer_format_is_named():
    with pytest.raises(NewerFormat) as caught:
        Change.from_bytes(STORED.replace(b'"format":1', b'"format":2'))
    assert caught.value.details == {"what": "change", "found": 2, "supported": 1}


def test_a_change_replaces_only_the_keys_that_it_sets():
    first = a_change({"a": 1, "b": 2})
    second = a_change({"a": 3}, first)
    state = State.of([second, first])
    assert [state.values(key) for key in "abc"] == [(3,), (2,), ()]
    assert [state.change(key) for key in "abc"] == [second, first, None]


def test_a_dispute_lasts_until_one_change_replaces_both():
    thin, thick = a_change({"a": 240}), a_change({"a": 370})
    assert State.of([thick, thin]).values("a") == (240, 370)
    assert State.of([thick, thin, a_change({"a": 300}, thin)]).values("a") == (300, 370)
    assert State.of([thick, thin, a_change({"a": 300}, thin, thick)]).values("a") == (300,)


def test_equal_values_agree_but_true_is_not_one():
    assert State.of([a_change({"a": 1}), a_change({"a": 1}, device="laptop")]).values("a") == (1,)
    assert len(State.of([a_change({"a": 1}), a_change({"a": True})]).values("a")) == 2


def test_a_removal_loses_to_a_concurrent_value():
    first = a_change({"a": 1})
    removal, edit = a_change({"a": None}, first), a_change({"a": False}, first)
    removed, both = State.of([first, removal]), State.of([first, removal, edit])
    assert (removed.values("a"), removed.keys(), removed.heads(["a"])) == ((), (), (removal.id,))
    assert (both.values("a"), both.keys(), both.change("a")) == ((False,), ("a",), edit)


def test_clocks_decide_nothing():
    future = a_change({"a": 1}, at="2036-01-01")
    office = a_change({"a": 2}, future, at="2026-01-01")
    assert State.of([future, office, a_change({"a": 3}, office, at="1970-01-01")]).values("a") == (3,)


@st.composite
def logs(draw):
    log = []
    for step in range(draw(st.integers(1, 10))):
        values = draw(st.dictionaries(st.sampled_from("abc"), st.none() | st.integers(0, 3), min_size=1))
        log.append(a_change(values, *(change for change in log if draw(st.booleans())), at=str(step)))
    return log


@settings(derandomize=True, deadline=None, max_examples=100)
@given(logs(), st.data())
def test_order_and_repeats_change_nothing(log, data):
    state, shuffled = State.of(log), State.of(data.draw(st.permutations(log + log[:3])))
    for key in "abc":
        setters = [change for change in log if key in change.values]
        current = [change for change in setters if not any(change.id in later.replaces for later in setters)]
        assert shuffled.values(key) == tuple(sorted({change.values[key] for change in current} - {None}))
        assert shuffled.heads([key]) == tuple(sorted(change.id for change in current))
        assert shuffled.change(key) == state.change(key)


def test_the_canonical_spelling_is_that_of_the_standard_library():
    value = {"z": [1, -0.0, 1e22, 2.5, True, None, {}], "村": 'a"\\\n\u2028é', "": ()}
    assert encode(value) == json.dumps(value, ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode()
