"""Importing a roster or a table of intensities. The preview carries the file, so nothing is stored before consent."""

from __future__ import annotations

import base64
import binascii
from collections.abc import Sequence
from typing import Any

from flask import Blueprint, abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp.errors import Refused
from webapp.office import places
from webapp.office.access import STAFF, allow, audit, current_user
from webapp.office.context import exchange
from webapp.office.imports import households
from webapp.office.imports import intensities as by_place
from webapp.office.villages import assignments
from webapp.records.areas import Area, plain_name
from webapp.records.houses import DATUMS, clean_text
from webapp.sheets.grid import MOST_BYTES
from webapp.sheets.header import UNUSED, Column
from webapp.sheets.intensities import COLUMNS as INTENSITY_COLUMNS
from webapp.sheets.intensities import PlaceIntensity, read_intensities
from webapp.sheets.roster import FIELDS, NO_DATUM, NO_PLACE, NO_VILLAGE, read_roster
from webapp.sheets.table import NotRecognised
from webapp.web.common import _, see, store

blueprint = Blueprint("imports", __name__)

LARGEST_FORM = MOST_BYTES * 4 // 3 + (1 << 20)
MOST_ROWS = 10_000  # on screen, where a request must end within minutes
SHOWN = 200


def _source() -> bytes:
    if file := request.files.get("file"):
        return bytes(file.read(MOST_BYTES + 1))
    if pasted := request.form.get("pasted", "").strip("\r\n"):
        return pasted.encode("utf-8-sig", errors="replace")
    try:
        carried = base64.b64decode(request.form.get("carried", ""))
    except (binascii.Error, ValueError):
        abort(400)
    if not carried:
        raise Refused(Text("请选择文件，或粘贴表格。", "Choose a file, or paste a table."), "file")
    return carried


def _typed(*names: str) -> dict[str, str]:
    return {name: clean_text(request.form.get(name, ""), name) for name in names}


def _matched(columns: Sequence[Column]) -> dict[str, str]:
    """The fields that the clerk has given to headings, as `column:HEADING`. A blank leaves it to the reader."""
    fields = {UNUSED, *(column.id for column in columns)}
    named = ((name.partition(":"), field) for name, field in request.form.items())
    return {heading: field for (kind, _, heading), field in named if kind == "column" and field in fields}


def _page(name: str, source: bytes = b"", **context: Any) -> str:
    carried = base64.b64encode(source).decode()
    chosen = context.get("typed", {}) | {f"column:{each}": field for each, field in context.get("matched", {}).items()}
    return render_template(f"office/imports/{name}.html", carried=carried, chosen=chosen, shown=SHOWN, **context)


@blueprint.route("/roster", methods=["GET", "POST"])
@allow(*STAFF)
def roster() -> ResponseReturnValue:
    user = current_user()
    form: dict[str, Any] = {"datums": DATUMS, "surveyors": assignments.surveyors(store(), user.areas)}
    form |= {"columns": FIELDS, "matched": _matched(FIELDS)}
    if request.method != "POST":
        return _page("roster", values=(user.areas[0] if len(user.areas) == 1 else Area())._asdict(), **form)
    try:
        source, typed = _source(), _typed(*Area._fields, "datum", "surveyor", "replace", "keep")
        table = read_roster(source, defaults=typed, matched=form["matched"], keep=bool(typed["keep"]))
        if len(table.rows) > MOST_ROWS:
            why = Text(
                "网页上一次最多导入 {most} 户。请拆分文件，或使用 anju roster 命令。",
                "At most {most} households can be imported on screen at once. Split the file, or use anju roster.",
            )
            raise Refused(why.format(most=MOST_ROWS))
    except NotRecognised as error:
        return _page("roster_preview", source, typed=typed, headings=error.headings, unread=error.why, **form), 422
    except Refused as error:
        return _page("roster", values=request.form, error=error, **form), 422
    job = households.Import(
        store(), user.areas, user.personal, bool(typed["replace"]), typed["surveyor"], needs_place=True
    )
    steps = job.preview(table)
    counts = households.count(steps)
    if "confirm" not in request.form:
        form |= {"headings": table.headings}
        lacks = any(each.why in (NO_DATUM, NO_PLACE, NO_VILLAGE) for each in table.errors)
        table.notices = [each for each in table.notices if each.why != NO_PLACE]
        return _page(
            "roster_preview", source, typed=typed, table=table, steps=steps, counts=counts, lacks=lacks, **form
        )
    audit("roster", detail=", ".join(f"{fate} {number}" for fate, number in counts.items()))
    job.write(steps, author=user.name)
    exchange().placer.settle()
    flash(_("Imported: %(new)s new, %(changed)s changed, %(same)s as before.") % counts)
    if refused := len({(each.sheet, each.row) for each in table.errors}):
        flash(_("Rows left out: %(count)s. Correct them and import the file again.") % {"count": refused}, "warning")
    touched = {places.area_of(step.row) for step in steps}
    return see(url_for("villages.show", **(touched.pop()._asdict() if len(touched) == 1 else {})))


@blueprint.route("/intensities", methods=["GET", "POST"])
@allow(*STAFF)
def intensities() -> ResponseReturnValue:
    user = current_user()
    if request.method != "POST":
        return _intensities()
    form: dict[str, Any] = {"columns": INTENSITY_COLUMNS, "matched": _matched(INTENSITY_COLUMNS)}
    try:
        source, typed = _source(), _typed("province", "city", "county")
        table = read_intensities(source, matched=form["matched"])
        only = PlaceIntensity(typed["province"], typed["city"], typed["county"], "", "")
        settings = by_place.preview(store(), table, user.areas, only)
    except NotRecognised as error:
        return _page("intensities_preview", source, typed=typed, headings=error.headings, unread=error.why, **form), 422
    except Refused as error:
        return _intensities(error), 422
    if "confirm" not in request.form:
        settings.sort(key=lambda each: each.before in (None, each.intensity))
        form |= {"headings": table.headings, "words": by_place.words}
        return _page("intensities_preview", source, typed=typed, table=table, settings=settings, **form)
    audit("intensities", detail=f"{len(settings)} {' '.join(typed.values())}")
    by_place.write(store(), settings, author=user.name)
    flash(_("Places imported: %(count)s.") % {"count": len(settings)})
    return see(url_for(".intensities"))


def _intensities(error: Refused | None = None) -> str:
    user, wanted = current_user(), plain_name(clean_text(request.args.get("find", ""), "find"))
    counties = (each.removeprefix("area:") for each in store().subjects("area:"))
    found = [each for each in counties if wanted in each and any(area.county in ("", each) for area in user.areas)]
    listed = [setting for county in found[:50] for setting in by_place.stored(store(), county)]
    context: dict[str, Any] = {"listed": listed, "more": len(found) > 50, "words": by_place.words}
    return _page("intensities", values=request.form, error=error, **context)
