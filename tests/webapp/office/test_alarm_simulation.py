from benchmarks.alarms import failures
from sync.device import Device
from webapp.records.decisions import seen


def test_no_alarm_vanishes_on_its_way_to_the_office():
    assert failures(range(8)) == []


def test_the_simulation_catches_a_removal_that_covers_what_it_did_not_see(monkeypatch):
    monkeypatch.setattr(seen, "newer", lambda *_: [])
    assert any("an alarm is" in failure for seed in range(20) for failure in failures([seed]))


def test_the_simulation_catches_a_device_that_hides_what_the_office_lacks(monkeypatch):
    monkeypatch.setattr(Device, "withheld", lambda _: set())
    assert any("the office lacks" in failure for seed in range(20) for failure in failures([seed]))
