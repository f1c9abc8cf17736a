"""Jinja for the screens. A phone draws one for every tap, so what never changes is worked out once."""

from __future__ import annotations

from collections.abc import Callable, MutableMapping
from functools import lru_cache
from typing import Any

from flask import Flask, request
from flask.templating import Environment


class Screens(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Jinja would wrap them in a ChainMap, which each `import` in a template then walks key by key."""
        return super().make_globals(d) if d else self.globals


def remembering_url_for(app: Flask) -> Callable[..., str]:
    """Flask's `url_for`, which keeps each address that follows from its arguments alone."""

    @lru_cache(maxsize=1024)
    def kept(_root: str, endpoint: str, /, **values: Any) -> str:
        return app.url_for(endpoint, **values)

    def url_for(endpoint: str, /, **values: Any) -> str:
        has_defaults = endpoint[0] == "." or app.url_default_functions.get(endpoint.rpartition(".")[0])
        if has_defaults or not {str, type(None)}.issuperset(map(type, values.values())):
            return app.url_for(endpoint, **values)
        return kept(request.root_path, endpoint, **values)

    return url_for
