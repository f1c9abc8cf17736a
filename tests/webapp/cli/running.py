"""Running the `anju` command."""

import json
from pathlib import Path

from click.testing import CliRunner

from webapp.cli import main
from webapp.cli.documents import example_files

ROOT = Path(__file__).parents[3]


def anju(*arguments, status=0, **environment):
    result = CliRunner().invoke(main, list(map(str, arguments)), env={"LC_ALL": "C", "COLUMNS": "140"} | environment)
    assert result.exit_code == status, result.output
    assert "unexpectedly" not in result.stderr
    return result


def as_json(*arguments):
    return json.loads(anju(*arguments, "--json").stdout)


def example(folder, name, answers=(), **more):
    content = json.loads(EXAMPLES[f"{name}.json"]) | more
    content["answers"].update(answers)
    path = folder / f"{name}.json"
    path.write_text(json.dumps(content))
    return path


EXAMPLES = example_files()
