"""The guided self-check, in the installed app and on the office's public address.

Each page carries the replies so far, so there is no session and nothing is stored until the householder asks.
"""

from __future__ import annotations

import base64
import hashlib
import secrets
from collections.abc import Callable
from typing import Any, Literal
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, g, make_response, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from rules.self_check import PLACES, Question, Replies, asked, is_urgent, judge, read_replies
from rules.self_check.glossary import TERMS, term_for
from sync import Store, StoreError
from webapp import dates, i18n
from webapp.errors import Refused
from webapp.jobs.self_check import storing
from webapp.jobs.self_check.storing import Area, Receipt
from webapp.records.model import Survey
from webapp.web.common import see

LARGEST_FORM = 8 << 10
POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
Use = Literal["page", "send"]
Kept = Callable[[Survey], None]


def drawing_for(fact_id: str) -> dict[str, Any] | None:
    """The `url` of a survey fact's drawing, with its term's `name` and what that `means`."""
    term = term_for(fact_id)
    return {"url": _drawing(term.drawing), "name": term.name, "means": term.means} if term else None


def on_device(store: Store) -> Blueprint:
    blueprint = _blueprint("self_check", store, public=False, prefix="/self-check")
    blueprint.add_app_template_global(drawing_for)

    @blueprint.before_request
    def place() -> None:
        g.self_check_area = Area()

    return blueprint


def for_public(
    store: Store, *, area: Callable[[str], Area | None], allow: Callable[[Use], bool], kept: Kept | None = None
) -> Blueprint:
    """`area` gives a link's place, or None if there is no such link. `allow` is the rate limit.

    `kept` is called in the transaction that stores a self-check, and again if the same one is sent twice.
    """
    blueprint = _blueprint("public_check", store, public=True, prefix="/check/<link>", kept=kept)

    @blueprint.url_value_preprocessor
    def take_link(_endpoint: str | None, values: dict[str, Any] | None) -> None:
        g.self_check_link = (values or {}).pop("link")

    @blueprint.url_defaults
    def give_link(_endpoint: str, values: dict[str, Any]) -> None:
        values.setdefault("link", g.get("self_check_link"))

    @blueprint.before_request
    def admit() -> None:
        if not allow("page"):
            abort(429)
        g.self_check_area = area(g.self_check_link) or abort(404)
        g.self_check_may_send = lambda: allow("send")

    return blueprint


def _blueprint(name: str, store: Store, *, public: bool, prefix: str, kept: Kept | None = None) -> Blueprint:
    blueprint = Blueprint(name, __name__, url_prefix=prefix)
    blueprint.context_processor(lambda: {"public": public, "drawing": _drawing, "token": g.get("self_check_token")})
    blueprint.before_request(_prepare)
    blueprint.after_request(_protect)
    for code in (404, 413, 429):
        blueprint.register_error_handler(code, _refused)
    blueprint.add_url_rule("/", view_func=start)
    blueprint.add_url_rule("/words", view_func=glossary)
    # In public the replies are posted, which keeps them out of access logs and shared links.
    blueprint.add_url_rule("/ask", "ask", lambda: ask(store), methods=["GET", "POST"])

    @blueprint.route("/keep", methods=["GET", "POST"])
    def keep() -> ResponseReturnValue:
        replies = read_replies(request.values)
        if request.method == "GET":
            return see(url_for(".start", lang=g.language))
        consent = request.form.get("consent") == "yes"
        if public and not consent:
            return _result(replies, "consent"), 422
        if public and not g.self_check_may_send():
            return _result(replies, "busy"), 429
        try:
            token = request.form.get("token", "")
            with store.transaction():
                survey = storing.keep(store, replies, request.form, g.self_check_area, token=token, consent=consent)
                if kept:
                    kept(survey)
        except Refused as refusal:
            return _result(replies, refusal=refusal), 422
        except StoreError:
            return _result(replies, "not_stored"), 503
        sent = storing.sent_as(request.form)
        if public:
            return _result(replies, receipt=Receipt(sent, survey.house.number))
        query = urlencode({**replies, "lang": g.language, "go": "result", "token": token, "sent": sent})
        return see(f"{url_for('.ask')}?{query}")

    return blueprint


def _prepare() -> None:
    request.max_content_length = LARGEST_FORM
    if (request.content_length or 0) > LARGEST_FORM or len(request.query_string) > LARGEST_FORM:
        abort(413)
    if request.values.get("lang") in i18n.LANGUAGES:
        g.language = request.values["lang"]
    # Made at the first question and carried by every page, so that going back finds the same one.
    g.self_check_token = request.values.get("token") or secrets.token_hex(16)


def _protect(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", POLICY)
    response.headers["Cache-Control"] = "private, no-cache"  # no-store would break the browser's Back
    return response


def _refused(error: HTTPException) -> ResponseReturnValue:
    return render_template("self_check/refused.html", code=error.code), error.code or 400


def _drawing(name: str) -> str:
    return url_for("static", filename=f"self-check/{name}.svg")


def start() -> str:
    return render_template("self_check/start.html")


def glossary() -> str:
    return render_template("self_check/glossary.html", terms=TERMS)


def ask(store: Store) -> ResponseReturnValue:
    """`go` names a question to show, or the result. Without it, the question after the one just `shown` is next."""
    replies, go = read_replies(request.values), request.values.get("go", "")
    questions = asked(replies)
    ids = [each.id for each in questions]
    shown = request.values.get("shown", "")
    if go == "result":
        sent = request.values.get("sent", "")
        return _result(replies, receipt=storing.receipt(store, g.self_check_area, token=g.self_check_token, sent=sent))
    if go in ids:
        return _question(questions, ids.index(go), replies)
    if shown in ids and shown not in replies:
        return _question(questions, ids.index(shown), replies, unanswered=True)
    after = ids.index(shown) + 1 if shown in ids else len(ids)
    index = min([after, *(index for index, each in enumerate(ids) if each not in replies)])
    return _question(questions, index, replies) if index < len(ids) else _result(replies)


def _question(questions: list[Question], index: int, replies: Replies, *, unanswered: bool = False) -> str:
    question = questions[index]
    return render_template(
        "self_check/question.html",
        question=question,
        step=index + 1,
        steps=len(questions),
        previous=questions[index - 1] if index else None,
        replies=replies,
        carried={key: code for key, code in replies.items() if key not in (question.id, question.place_key)},
        places=PLACES,
        urgent=is_urgent(replies),
        unanswered=unanswered,
    )


def _result(
    replies: Replies, problem: str = "", refusal: Refused | None = None, receipt: Receipt | None = None
) -> Response:
    # A phone prints a copy of the page, which takes only the styles that are written in it.
    style = render_template("self_check/print.css")
    response = make_response(
        render_template(
            "self_check/result.html",
            result=judge(replies, g.self_check_area.region),
            carried=replies,
            area=g.self_check_area,
            today=dates.today(),
            typed=request.form,
            problem=problem,
            refusal=refusal,
            receipt=receipt,
            sent=receipt.sent if receipt else request.form.get("sent", ""),
            style=style,
        )
    )
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    response.headers["Content-Security-Policy"] = f"{POLICY}; style-src 'self' 'sha256-{digest}'"
    return response
