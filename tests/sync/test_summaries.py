import pytest

from sync.errors import BadValue
from tests.sync.support import a_summary


def ids(summaries):
    return [summary.survey_id for summary in summaries]


def test_put_replaces_the_row_and_moves_it_first_whatever_the_clock(store):
    latest = a_summary("a", updated_at="1970", cover="f" * 64, signed=True)
    for summary in [a_summary("a"), a_summary("b", updated_at="2036"), a_summary("c", house_id="h2"), latest]:
        store.summaries.put(summary)
    assert (store.summaries.get("a"), store.summaries.get("z")) == (latest, None)
    assert ids(store.summaries.search()) == ["a", "c", "b"]
    assert ids(store.summaries.search(limit=1, offset=1)) == ["c"]
    assert ids(store.summaries.of_house("h1")) == ["a", "b"]


@pytest.mark.parametrize(
    "filters, expected",
    [
        ({}, "cba"),
        ({"text": "试村"}, "ba"),
        ({"text": "１２ east"}, "a"),
        ({"text": "%"}, "b"),
        ({"text": "_"}, "c"),
        ({"text": "/"}, "c"),
        ({"text": "' OR 1"}, ""),
        ({"conclusion": "repair"}, "b"),
        ({"urgent": True}, "b"),
        ({"urgent": False}, "ca"),
        ({"removed": True}, "d"),
        ({"removed": None}, "dcba"),
    ],
)
def test_search_and_count(store, filters, expected):
    store.summaries.put(a_summary("a", title="East house", search_text="测试村 12"))
    store.summaries.put(a_summary("b", search_text="测试村 50%", conclusion="repair", urgent=True))
    store.summaries.put(a_summary("c", search_text="x_y/z"))
    store.summaries.put(a_summary("d", search_text="测试村", removed=True))
    assert ids(store.summaries.search(**filters)) == list(expected)
    assert store.summaries.count(**filters) == len(expected)


@pytest.mark.parametrize("search", [{"text": "x" * 501}, {"text": "\ud800"}, {"offset": 2**70}])
def test_an_impossible_search_is_refused(store, search):
    with pytest.raises(BadValue):
        store.summaries.search(**search)


def test_stale_lists_other_versions_oldest_first(store):
    for survey_id, version in [("c", "v1"), ("b", "v2"), ("a", "v3")]:
        store.summaries.put(a_summary(survey_id, rules_version=version))
    assert store.summaries.stale("v2") == ["c", "a"]
