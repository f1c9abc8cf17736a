import io
import sqlite3
import subprocess
import sys
import textwrap
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from sync import restore_backup, write_backup
from sync.changes import Change
from sync.summaries import Summary

SURVEY = "survey/1"


def stopped_clock():
    return "1970-01-01T00:00:00+00:00"


def a_change(values, *replaced, subject=SURVEY, device="phone", at="2026-01-01"):
    return Change(subject, values, tuple(change.id for change in replaced), "surveyor", device, at, "answer")


def a_summary(survey_id, **fields):
    plain = Summary(survey_id, "h1", "liaoning-2021", "", "", "incomplete", False, 3, 9, None, False, False, "v1", "")
    return replace(plain, **fields)


def answer(store, values, replaces=None, subject=SURVEY):
    return store.record(subject, values, author="surveyor", action="answer", replaces=replaces)


def backup_of(store):
    out = io.BytesIO()
    write_backup(store, out)
    return out.getvalue()


def restore(store, data):
    return restore_backup(store, io.BytesIO(data))


def sql(folder, statement):
    with closing(sqlite3.connect(folder / "anju.sqlite3", isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def bytes_on_disk(store):
    """Read by another process, because closing a database file here would drop this process's locks on it."""
    code = "import glob, sys\nfor name in glob.glob('anju*'): sys.stdout.buffer.write(open(name, 'rb').read())"
    return subprocess.run([sys.executable, "-S", "-c", code], cwd=store.folder, capture_output=True, check=True).stdout


@contextmanager
def python_process(code, *arguments):
    command = [sys.executable, "-u", "-c", textwrap.dedent(code), *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def count_up(store):
    with store.transaction():
        [count] = store.state(SURVEY).values("count") or [0]
        answer(store, {"count": count + 1})
