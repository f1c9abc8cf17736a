import operator
import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from webapp.convert import child_process

LARGE = bytes(range(256)) * 4096  # more than a pipe holds


def count(to, tell):
    for n in range(to):
        print("a library's chatter", flush=True)
        tell("step", n)
    return "counted"


def stall(tell):
    tell(os.getpid())
    time.sleep(600)


def test_large_arguments_and_results_pass_whole():
    assert child_process.run(operator.add, LARGE, b"!", seconds=60) == LARGE + b"!"


def test_progress_is_heard_in_order_whatever_else_is_printed():
    heard = []
    assert child_process.run(count, 3, seconds=60, hear=lambda *step: heard.append(step)) == "counted"
    assert heard == [("step", 0), ("step", 1), ("step", 2)]


@pytest.mark.parametrize(
    "work, argument, status, said", [(int, "x", 1, "ValueError: invalid literal"), (sys.exit, 69, 69, "")]
)
def test_an_end_without_a_result_gives_the_status_and_the_cause(work, argument, status, said):
    with pytest.raises(child_process.Crashed) as crash:
        child_process.run(work, argument, seconds=60)
    assert crash.value.status == status
    assert said in crash.value.said


@pytest.mark.parametrize("start, error", [("os._exit(9)", child_process.Crashed), ("time.sleep(600)", TimeoutError)])
def test_a_child_that_never_reads_its_job_holds_nobody_up(tmp_path, start, error):
    (tmp_path / "sitecustomize.py").write_text(f"import os, time; {start}")
    environment, seconds = {**os.environ, "PYTHONPATH": str(tmp_path)}, 0.1 if error is TimeoutError else 60
    with pytest.raises(error):
        child_process.run(len, LARGE, seconds=seconds, environment=environment)


def test_the_child_ends_when_the_listener_gives_up():
    def give_up(pid):
        raise LookupError(pid)

    with pytest.raises(LookupError) as given_up:
        child_process.run(stall, seconds=60, hear=give_up)
    assert not psutil.pid_exists(given_up.value.args[0])


def test_nothing_is_imported_from_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    assert child_process.run(len, "wall", seconds=60) == 4


def test_a_series_keeps_its_child_until_a_job_fails_or_it_has_done_enough(monkeypatch):
    monkeypatch.setattr(child_process.Series, "MOST_JOBS", 2)
    series = child_process.Series()
    first, second, third = (series.run(os.getpid, seconds=60) for _ in range(3))
    with pytest.raises(child_process.Crashed, match="ZeroDivisionError"):
        series.run(operator.truediv, 1, 0, seconds=60)
    fourth = series.run(os.getpid, seconds=60)
    series.close()
    assert first == second != third != fourth
    assert not any(map(psutil.pid_exists, (first, third, fourth)))


def test_a_series_leaves_no_file_behind_or_open_whichever_thread_ends_it(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    series = child_process.Series()
    made = Path(series.run(tempfile.mkdtemp, seconds=60))
    assert tmp_path in made.parents
    assert series.run(os.path.isdir, made, seconds=60)
    with ThreadPoolExecutor(1) as other:
        other.submit(series.close).result()
    assert list(tmp_path.iterdir()) == []
    assert not [each for each in psutil.Process().open_files() if str(tmp_path) in each.path]
