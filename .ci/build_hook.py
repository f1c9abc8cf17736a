"""Hatch's build hook: fetches the third-party files, and puts templates, static files and translations in the wheel."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        runpy.run_path(str(root / ".ci/assets.py"))["fill_vendor"](root)
        # An editable install reads all three from the checkout, where a copy would go stale.
        if self.target_name == "wheel" and version != "editable":
            translations = runpy.run_path(str(root / "webapp/translations/__init__.py"))
            self._scratch = tempfile.TemporaryDirectory()  # removed with the hook
            compiled = Path(self._scratch.name, "zh.mo")
            compiled.write_bytes(translations["catalogue"]())
            build_data["force_include"] |= {
                str(root / "templates"): "webapp/templates",
                str(root / "static"): "webapp/static",
                str(compiled): "webapp/translations/zh.mo",
            }
