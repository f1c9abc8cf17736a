import pytest

from sync import Store, StoreError
from sync.changes import Change
from sync.errors import BadChange, BadValue, NothingToUndo
from sync.store import Edit
from tests.sync.support import SURVEY, a_change, a_summary, answer


def undo(store, change):
    return store.undo(SURVEY, change.id, author="reviewer")


def held(store, key="a"):
    return store.state(SURVEY).values(key)


def test_all_is_there_after_reopening(store, other):
    change = answer(store, {"a": "砖"})
    store.settings.set("profile", {"name": "old"})
    store.settings.set("profile", {"name": "new"})
    store.close()
    with Store(store.folder) as again:
        assert again.history(SURVEY) == [change]
        assert again.device_id == change.device != other.device_id
        assert (again.settings.get("profile"), again.settings.get("unset", 7)) == ({"name": "new"}, 7)


def test_a_closed_store_says_so(store):
    store.close()
    with pytest.raises(StoreError, match="closed"):
        answer(store, {"a": 1})


def test_a_b_a_on_a_stopped_clock(store):
    for value in "ABAB":
        answer(store, {"a": value})
        assert held(store) == (value,)
    assert len(store.history(SURVEY)) == 4


def test_a_stale_tab_makes_a_dispute(store):
    seen = [answer(store, {"a": 120}).id]
    answer(store, {"a": 240}, seen)
    answer(store, {"a": 370}, seen)
    assert held(store) == (240, 370)
    answer(store, {"a": 370})
    assert held(store) == (370,)


def test_a_stale_tab_that_repeats_a_replaced_change_is_not_dropped(store):
    answer(store, {"a": "A"}, ())
    for _ in range(2):
        answer(store, {"a": "B"})
        answer(store, {"a": "A"}, ())
        assert held(store) == ("A", "B")


def test_a_form_sent_twice_is_one_change(tmp_path):
    with Store(tmp_path, clock=map(str, range(99)).__next__) as store:
        assert answer(store, {"a": 1}, ()) == answer(store, {"a": 1}, ())
        answer(store, {"a": True}, ())
        assert len(store.history(SURVEY)) == 2


def test_add_takes_any_order_and_history_puts_parents_first(store):
    parent, unrelated = a_change({"a": 1}), a_change({"b": 1})
    child = a_change({"a": 2}, parent)
    assert [store.add(batch) for batch in ([unrelated, child, child], [parent, child], [parent], [])] == [2, 1, 0, 0]
    assert store.history(SURVEY) == [unrelated, parent, child]
    assert held(store) == (2,)


def test_a_long_chain_may_arrive_backwards(store):
    chain = [a_change({"a": 0})]
    for value in range(1, 1500):
        chain.append(a_change({"a": value}, chain[-1]))
    assert store.add(reversed(chain)) == 1500
    assert store.history(SURVEY) == chain


def test_unknown_fields_are_kept_and_passed_on(store):
    data = a_change({"a": 1}).to_bytes()[:-1] + b',"witness":1}'
    store.add([Change.from_bytes(data)])
    assert [change.to_bytes() for change in store.history(SURVEY)] == [data]


def test_subjects_match_a_plain_prefix(store):
    for subject in ["house/2", "house/1", "house/1", "house/村", "House/3", "house0"]:
        answer(store, {"a": 1}, subject=subject)
    assert store.subjects("house/") == ["house/1", "house/2", "house/村"]
    assert store.subjects("h%") == store.subjects("h_") == []


def test_undo_restores_only_the_keys_that_the_change_still_heads(store):
    answer(store, {"a": 1, "b": 1})
    change = answer(store, {"a": 2, "b": 2, "c": 2})
    answer(store, {"b": 3})
    undone = undo(store, change)
    assert (undone.action, undone.author, undone.values) == ("undo", "reviewer", {"a": 1, "c": None})
    assert [held(store, key) for key in "abc"] == [(1,), (3,), ()]


def test_undo_does_not_revive_an_older_value_named_for_another_key(store):
    answer(store, {"a": 1, "b": 1})
    answer(store, {"b": 2})
    answer(store, {"b": 3})
    undo(store, answer(store, {"a": 4, "b": 4}))
    assert [held(store, key) for key in "ab"] == [(1,), (3,)]


def test_undoing_a_settlement_brings_the_whole_dispute_back(store, other):
    store.add([a_change({"a": 240}), a_change({"a": 370})])
    undone = undo(store, answer(store, {"a": 300}))
    other.add(Change.from_bytes(change.to_bytes()) for change in store.history(SURVEY))
    assert held(store) == held(other) == (240, 370)
    undo(store, undone)
    assert held(store) == (300,)


def test_undoing_one_side_of_a_dispute_leaves_the_other(store):
    seen = [answer(store, {"a": 120}).id]
    answer(store, {"a": 240}, seen)
    undo(store, answer(store, {"a": 370}, seen))
    assert held(store) == (240,)


def test_nothing_to_undo(store):
    replaced, absent = answer(store, {"a": 1}), a_change({"b": 1})
    answer(store, {"a": 2})
    early = answer(store, {"b": 2}, [absent.id])
    for change, reason in [(replaced, "replaced"), (absent, "unknown"), (early, "incomplete")]:
        with pytest.raises(NothingToUndo) as caught:
            undo(store, change)
        assert caught.value.details["reason"] == reason


def test_a_transaction_that_raises_leaves_nothing(store):
    with pytest.raises(BadChange), store.transaction():
        answer(store, {"a": 1})
        store.summaries.put(a_summary("s1"))
        store.private.set("house/1", {"name": "made up"})
        answer(store, {})
    assert (store.subjects(""), store.summaries.count(), store.private.get("house/1")) == ([], 0, {})


def test_an_inner_block_is_undone_alone(store):
    with store.transaction():
        answer(store, {"a": 1})
        with pytest.raises(KeyError), store.transaction():
            answer(store, {"b": 1})
            raise KeyError
        answer(store, {"c": 1})
    assert store.state(SURVEY).keys() == ("a", "c")


def test_others_see_a_transaction_only_when_it_ends(store):
    with store.transaction():
        answer(store, {"a": 1})
        with Store(store.folder) as second:
            assert (held(store), held(second)) == ((1,), ())


def test_a_setting_must_be_json(store):
    with pytest.raises(BadValue, match="bytes"):
        store.settings.set("key", b"secret")


def test_many_edits_are_recorded_in_turn_all_or_none(store):
    edits = [Edit(subject, {"a": n}, "Li", "answer") for n, subject in enumerate([SURVEY, "house:1", SURVEY])]
    first, _, last = store.record_many(edits)
    assert last.replaces == (first.id,)
    states = store.states([SURVEY, "house:1", "house:2"])
    assert [state.values("a") for state in states.values()] == [(2,), (1,), ()]
    with pytest.raises(BadChange):
        store.record_many([Edit("house:2", {"a": 1}, "Li", "answer"), Edit("house:3", {}, "Li", "answer")])
    assert store.subjects() == ["house:1", SURVEY]
