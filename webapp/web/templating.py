"""Jinja for the screens. A phone draws one for every tap, so what never changes is worked out once."""

from __future__ import annotations

from collections.abc import Callable, MutableMapping
from functools import cached_property, lru_cache
from typing import Any

from flask import Flask, request
from flask.templating import Environment


class Screens(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Jinja would wrap them in a ChainMap, which each `import` in a template then walks key by key."""
        return super().make_globals(d) if d else self.globals


class DeviceApp(Flask):
    """It keeps each address that follows from the arguments of `url_for` alone."""

    @cached_property
    def _addresses(self) -> Callable[..., str]:
        build = super().url_for
        return lru_cache(maxsize=1024)(lambda _root, endpoint, /, **values: build(endpoint, **values))

    def url_for(self, /, endpoint: str, **values: Any) -> str:
        has_defaults = endpoint[0] == "." or self.url_default_functions.get(endpoint.rpartition(".")[0])
        if has_defaults or not request or not {str, type(None)}.issuperset(map(type, values.values())):
            return super().url_for(endpoint, **values)
        return self._addresses(request.root_path, endpoint, **values)
