"""Plain pages for a browser that cannot run Anju: the self-check's warning signs, and the paper forms."""

from functools import cache

from rules.self_check import OUTCOMES, QUESTIONS, Option, Question, is_urgent
from webapp import i18n
from webapp.reports import paper_form
from webapp.reports.document import printout


@cache
def plain_pages() -> dict[str, bytes]:
    signs = ((each, [(sign, _is_urgent(each, sign)) for sign in each.options if sign.to_do]) for each in QUESTIONS)
    shown = {
        "questions": [(question, found) for question, found in signs if found],
        "keep_out": OUTCOMES["keep_out"],
        "no_signs": OUTCOMES["no_signs_seen"],
    }
    pages = {}
    for language in i18n.LANGUAGES:
        pages[f"{language}/self-check"] = printout("print/self_check.html", language, **shown)
        pages[f"{language}/forms"] = printout("print/forms.html", language, kinds=paper_form.KINDS)
        pages |= {f"{language}/form-{kind}": paper_form.page(kind, language) for kind in paper_form.KINDS}
    return {f"paper/{name}.html": html.encode() for name, html in pages.items()}


def _is_urgent(question: Question, sign: Option) -> bool:
    """In any kind of house, as the page cannot know which it is."""
    kinds = next(each for each in QUESTIONS if each.id == "kind").offered
    return any(is_urgent({"kind": kind, question.id: sign.code}) for kind in kinds)
