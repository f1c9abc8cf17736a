"""The county and year that a page of the programme is about."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flask import abort, make_response, render_template, request, url_for

from rules.engine import Text
from webapp import dates
from webapp.errors import Refused
from webapp.office.access import current_user
from webapp.office.dashboard import filters
from webapp.office.dashboard import views as dashboard
from webapp.office.households import disclosure
from webapp.office.index import counting
from webapp.office.programme import terms, wording
from webapp.records.areas import Area
from webapp.records.houses import clean_text
from webapp.records.model import NotFound
from webapp.web.common import store

PAGE = 50


@dataclass(frozen=True)
class Scope:
    county: str
    year: int

    @property
    def query(self) -> dict[str, Any]:
        return {"county": self.county, "year": self.year}

    @property
    def whole(self) -> bool:
        """Whether the user's areas hold all of the county."""
        return current_user().covers(Area(self.county))

    @property
    def years(self) -> list[int]:
        return sorted({*terms.years(store(), self.county), self.year, dates.now().year, dates.now().year + 1})

    def url(self, endpoint: str, **more: Any) -> str:
        return url_for(endpoint, **self.query, **more)

    def require_whole(self) -> None:
        if not self.whole:
            raise NotFound(self.county)


def asked(name: str) -> str:
    return clean_text(request.args.get(name, ""), name)


def start() -> int:
    return filters.whole_number(request.args, "start", 0, most=10**7)


def year_of(county: str) -> int:
    """Unless one is asked for, the last that has terms and has begun."""
    now = dates.now().year
    usual = max((each for each in terms.years(store(), county) if each <= now), default=now)
    return filters.whole_number(request.args, "year", usual, 2000, 2200)


def current() -> Scope:
    """A user who works in several counties, and has named none, is asked which."""
    areas = current_user().areas
    counties = {area.county for area in areas}
    if "" in counties:
        counties = {*counting.commonest(store(), [()], "place", 1000), asked("county")} - {""}
    county = asked("county") or (next(iter(counties)) if len(counties) == 1 else "")
    if not county and request.method == "GET":
        abort(make_response(render_template("office/programme/counties.html", counties=sorted(counties))))
    if county not in counties:
        raise NotFound(county)
    return Scope(county, year_of(county))


def sees_kind() -> bool:
    return disclosure.of(store(), personal=current_user().personal).kind


def require_kind() -> None:
    if not sees_kind():
        why = Text(
            "名单是按农户类型排的，须有权查看农户类型的人才能改动。",
            "The list goes by type of household, so only someone who may see those types can change it.",
        )
        raise Refused(why)


def page(name: str, scope: Scope, **context: Any) -> str:
    shared = {"scope": scope, "words": wording, "sees_kind": sees_kind(), "size": PAGE}
    return dashboard.render(f"office/programme/{name}.html", **shared, **context)
