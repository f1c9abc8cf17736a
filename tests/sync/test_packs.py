import random

import pytest

from sync import BadMessage
from sync.changes import Change
from sync.errors import BadChange
from sync.letters import LOG, Letter, Record, open_letter
from sync.packs import Pack, pack
from tests.sync.samples import FIRST, RARE, SECOND
from tests.sync.support import SURVEY, a_change


def test_changes_come_through_a_letter_with_their_ids():
    changes = [FIRST, SECOND, RARE]
    [record] = open_letter(Letter({}, [Record(LOG, SURVEY, pack(changes))]).seal()).records
    assert Pack.checked(SURVEY, record.data).changes == changes


def test_a_pack_that_passes_the_check_holds_only_sound_changes():
    chance, outcomes = random.Random(1), set()
    words = [
        b"-1",
        b"1e999",
        b"NaN",
        b"true",
        b"[]",
        b"{}",
        b'""',
        b'"\\ud800"',
        b"9" * 15,
        b"0",
        b"2",
        b"[",
        b"\n",
        b"",
    ]
    for data in [pack([FIRST, a_change({"a": 2}, FIRST)]), pack([RARE])] * 1500:
        at = chance.randrange(len(data))
        try:
            checked = Pack.checked(SURVEY, data[:at] + chance.choice(words) + data[at + chance.randrange(4) :])
        except BadChange:
            outcomes.add("refused")
        else:
            outcomes.add("passed")
            assert [Change.from_bytes(change.to_bytes()) for change in checked.changes] == checked.changes
    assert outcomes == {"refused", "passed"}


def test_a_long_key_named_many_times_is_refused_before_it_is_spelled_out():
    keys = b'["' + b'","'.join([b"k" * 500] * 60_000) + b'"]'
    with pytest.raises(BadMessage, match="limit"):
        open_letter(Letter({}, [Record(LOG, SURVEY, b"[]\n[]\n%b\n[]\n[]" % keys)]).seal())


def test_a_pack_that_grows_is_spelled_as_one_made_at_once():
    apart = a_change({"z": 1}, FIRST)
    changes = [FIRST, SECOND, apart, a_change({"a": 2}, FIRST, apart), RARE, a_change({"b": 3}, RARE)]
    for cut in range(len(changes)):
        assert Pack(SURVEY, pack(changes[:cut])).extended(changes[cut:]).data == pack(changes)


def test_a_field_for_a_change_that_a_pack_lacks_does_not_alter_the_next():
    forged = Pack.checked(SURVEY, pack([FIRST]).removesuffix(b"[]") + b'[[1,{"author":"another"}]]')
    assert Pack(SURVEY, forged.extended([SECOND]).data).changes == [FIRST, SECOND]


@pytest.mark.parametrize("value", [b"1e999", b"-Infinity", b"NaN", b'"\\ud800"', b"[" * 31 + b"]" * 31, b"1,2"])
def test_a_value_that_no_change_could_hold_is_refused(value):
    *others, _, rare = pack([a_change({"a": 1})]).split(b"\n")
    with pytest.raises(BadChange):
        Pack.checked(SURVEY, b"\n".join([*others, b"[%b]" % value, rare]))


@pytest.mark.parametrize(
    "at",
    [
        "1970-01-01T00:00:00+00:00",
        "9999-12-31T23:59:59+00:00",
        "1969-12-31T23:59:59+00:00",
        "a, b",
        "2026-02-30T01:02:03+00:00",
        "2026-05-01T24:00:00+00:00",
        "2026-05-01T01:02:60+00:00",
    ],
)
def test_any_time_comes_back_as_it_was_written(at):
    changes = [FIRST, Change(SURVEY, {"a": 1}, (), "Li", "phone", at, "answer"), SECOND]
    assert Pack.checked(SURVEY, pack(changes)).changes == changes
    assert len(Pack(SURVEY, pack(changes))) == 3
