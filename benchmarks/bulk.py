"""The commands that handle many houses, by CPU time, beside those of the first release.

`python -m benchmarks.bulk CHECKOUT` takes a checkout of that release with its `static/vendor`. Starting Python counts.
"""

import compileall
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import click
import psutil

from benchmarks.figures import Figure, hardware, show

HERE = Path(__file__).parent.parent
ROSTER, PULL = "`anju roster`", "A new laptop reads that roster"
IMPORT, WRITE, READ, RESTORE = "`anju import`", "`bundle write`", "The office reads that bundle", "`office restore`"
ZIP = "A report in a ZIP"
TARGETS = {ROSTER: 0.2, PULL: 0.2, IMPORT: 0.5, WRITE: 0.2, RESTORE: 0.5, ZIP: 1 / 3}
PASSWORD = "a made-up password"
_JOIN = """
import sys
from sync import Store
from sync.device import Device
from sync.office import Office
from sync.policy import Policy
with Store(sys.argv[1]) as theirs, Store(sys.argv[2]) as ours:
    office, device = Office(theirs, Policy()), Device(ours, Policy())
    code = office.devices.invite("laptop", {"areas": [["虚构县", "", ""]], "personal": True})
    device.join(office.handle(device.join_request(code)))
"""


class Version:
    """One checkout's commands, compiled as an installer leaves them, and run in a folder of their own."""

    def __init__(self, checkout: Path, folder: Path) -> None:
        for part in ("rules", "static", "sync", "templates", "webapp"):
            shutil.copytree(checkout / part, folder / "installed" / part, copy_function=shutil.copyfile)
        compileall.compile_dir(folder / "installed", quiet=1)
        plain = {name: value for name, value in os.environ.items() if not name.startswith("ANJU_")}
        self._folder, self._environment = folder, plain | {"PYTHONPATH": str(folder / "installed")}

    def anju(self, *arguments: object) -> float:
        """The seconds of CPU that it took."""
        return self._python("-m", "webapp", *arguments)

    def roster(self, file: Path) -> dict[str, float]:
        self.anju("office", "admin", "clerk", "--data", "listed")
        taken = self.anju("roster", file, "--data", "listed")
        self._python("-c", _JOIN, "listed", "new")
        self.anju("bundle", "write", "ask.zip", "--data", "new")
        self.anju("bundle", "read", "ask.zip", "--data", "listed")
        self.anju("bundle", "write", "reply.zip", "--data", "listed")
        return {ROSTER: taken, PULL: self.anju("bundle", "read", "reply.zip", "--data", "new")}

    def surveys(self, files: list[Path]) -> dict[str, float]:
        self.anju("office", "admin", "clerk", "--data", "office")
        found = {IMPORT: self.anju("import", *files, "--data", "laptop")}
        self._python("-c", _JOIN, "office", "laptop")
        found[WRITE] = self.anju("bundle", "write", "houses.zip", "--data", "laptop")
        found[READ] = self.anju("bundle", "read", "houses.zip", "--data", "office")
        self.anju("office", "backup", "backup.zip", "--data", "office")
        return found | {RESTORE: self.anju("office", "restore", "backup.zip", "--data", "restored")}

    def reports(self, files: list[Path]) -> dict[str, float]:
        """Asked for as a clerk does, at an office with no other houses: it would be costing those meanwhile."""
        self.anju("office", "admin", "clerk", "--data", "village")
        self.anju("import", *files, "--data", "village")
        count = len(files)
        command = [sys.executable, "-m", "webapp", "office", "--data", "village", "--port", "0", "--workers", "1"]
        with subprocess.Popen(
            command, cwd=self._folder, env=self._environment, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                address = next(filter(None, (re.search(r"http://[\d.:]+", line) for line in server.stdout or ())))[0]
                browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())

                def get(path: str) -> str:
                    return str(browser.open(address + path).read().decode())

                def post(page: str, path: str, **form: str) -> None:
                    form["csrf_token"] = re.findall(r'name="csrf_token" value="(.+?)"', get(page))[0]
                    browser.open(address + path, urlencode(form).encode()).read()

                post("/log-in", "/log-in", login="clerk", password=PASSWORD)
                get("/tasks")
                before = _cpu(server.pid)
                post("/tasks", "/tasks/pdfs")
                while not (link := re.search(r'href="(/tasks/download.+?)"', get("/tasks"))):
                    time.sleep(2)
                assert browser.open(address + link[1]).read().count(b"%PDF-") == count
                return {ZIP: (_cpu(server.pid) - before) / count}
            finally:
                server.terminate()

    def _python(self, *arguments: object) -> float:
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self._folder,
            env=self._environment,
            input=PASSWORD.encode(),
            stdout=subprocess.DEVNULL,
            check=True,
        )
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def _cpu(pid: int) -> float:
    """Of a process and all that it has started, running or ended."""
    process = psutil.Process(pid)
    return float(sum(sum(each.cpu_times()[:4]) for each in (process, *process.children(recursive=True))))


def write_roster(file: Path, rows: int) -> Path:
    lines = (f"虚构县,虚构镇,虚构{n // 300 + 1}村,{n % 300 + 1}号,虚构户主{n},139{n:08}" for n in range(rows))
    file.write_text("\n".join(["县,乡镇,村,门牌号,户主,联系电话", *lines]), encoding="utf-8")
    return file


def write_surveys(folder: Path, count: int) -> list[Path]:
    """The rural appraisals among the examples in this folder, in turn, each as a house of its own."""
    examples = (json.loads(each.read_bytes()) for each in sorted(folder.iterdir()))
    rural, files = [each for each in examples if each["standard"].startswith("liaoning")], []
    for n, survey in enumerate(islice(cycle(rural), count)):
        place = {"county": "虚构县", "township": "虚构镇", "village": f"虚构{n // 300 + 1}村"}
        house = place | {"address": f"{n + 1}号", "householder": f"虚构户主{n}"}
        files.append(folder / f"{n}.json")
        files[-1].write_text(json.dumps(survey | {"house": house}))
    return files


def measure(release: Path, rows: int, houses: int, reports: int) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name:
        home = Path(name)
        versions = Version(release, home / "then"), Version(HERE, home / "now")
        versions[0].anju("examples", home / "files")
        roster, files = write_roster(home / "roster.csv", rows), write_surveys(home / "files", max(houses, reports))
        for size, work in (
            (rows, lambda version: version.roster(roster)),
            (houses, lambda version: version.surveys(files[:houses])),
            (reports, lambda version: version.reports(files[:reports])),
        ):
            then, now = map(work, versions) if size else ({}, {})
            for step in now:
                yield Figure(f"{step}, of {size:,}", now[step], "s")
                yield Figure(f"  over the release's {then[step]:.1f} s", now[step] / then[step], "x", TARGETS.get(step))


@click.command()
@click.argument("release", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--rows", default=5000, show_default=True, help="Of the roster.")
@click.option("--houses", default=3000, show_default=True, help="Surveyed ones.")
@click.option("--reports", default=13, show_default=True, help="In the ZIP.")
def main(release: Path, rows: int, houses: int, reports: int) -> None:
    click.echo(hardware())
    figures = list(measure(release, rows, houses, reports))
    show("bulk", figures)
    raise SystemExit(int(any(figure.missed for figure in figures)))


if __name__ == "__main__":
    main()
