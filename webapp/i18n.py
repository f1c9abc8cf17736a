"""The interface's two languages. Phrases are written in English; `translations/zh/*.po` give the Chinese."""

from __future__ import annotations

import io
from collections.abc import Callable
from functools import cache, lru_cache
from gettext import GNUTranslations

from jinja2 import Environment, pass_context, pass_eval_context
from jinja2.nodes import EvalContext
from markupsafe import Markup

from rules.engine import Text
from webapp.translations import catalogue

LANGUAGES = ("zh", "en")


@cache
def _chinese() -> GNUTranslations:
    return GNUTranslations(io.BytesIO(catalogue()))


def translate(phrase: str, language: str) -> str:
    return _chinese().gettext(phrase) if phrase and language == "zh" else phrase  # "" is the catalogue's header


@lru_cache(maxsize=4096)
def _wording(phrase: str, language: str, as_markup: bool) -> str:
    return (Markup if as_markup else str)(translate(phrase, language))


def install(environment: Environment, language: Callable[[], str]) -> None:
    """Give templates `_("phrase %(name)s", name=…)`, and print any `Text` in the current language."""

    def gettext(phrase: str) -> str:
        return translate(phrase, language())

    def ngettext(one: str, many: str, count: int) -> str:
        return gettext(one if count == 1 else many)

    @pass_eval_context
    def phrase(context: EvalContext, english: str, /, **values: object) -> str:
        """As Jinja's own `_`, which is too slow for a phone's several hundred phrases a page."""
        wording = _wording(english, language(), context.autoescape)
        return wording % values if "%" in wording else wording

    environment.add_extension("jinja2.ext.i18n")
    environment.globals["_"] = phrase
    environment.install_gettext_callables(gettext, ngettext, newstyle=True)  # type: ignore[attr-defined]
    environment.finalize = lambda value: value[language()] if isinstance(value, Text) else value
    environment.filters["say"] = pass_context(lambda _, text: text[language()])  # never folded into a constant
