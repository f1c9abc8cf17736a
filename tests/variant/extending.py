"""A copy of rules/ with one more standard: one folder, and one line in the catalogue."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def run_with(standard, folder, code):
    """What the code prints."""
    package = standard.replace("-", "_")
    shutil.copytree(ROOT / "rules", folder / "rules")
    shutil.copytree(Path(__file__).parent / package, folder / "rules" / package)
    catalogue = folder / "rules/catalogue.py"
    catalogue.write_text(catalogue.read_text("utf-8").replace("IDS = [", f'IDS = ["{standard}", '), "utf-8")
    code = f"import sys; sys.path.insert(1, {str(ROOT)!r})\n{code}"
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout
