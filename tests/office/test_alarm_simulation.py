from benchmarks.alarms import failures
from sync.holding import Holding
from webapp.services import seen


def test_no_alarm_vanishes_on_its_way_to_the_office():
    assert failures(range(8)) == []


def test_the_simulation_catches_a_discard_that_swallows_later_work(monkeypatch):
    monkeypatch.setattr(Holding, "reopen", lambda *_: None)
    assert any("an alarm is" in failure for seed in SEEDS for failure in failures([seed]))
