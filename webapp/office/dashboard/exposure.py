"""A list as an exposure model for OpenQuake: a table of the buildings that stand, and the NRML file that describes it."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from sync import Store
from sync.files import scratch_folder
from webapp.office.dashboard.filters import Filter
from webapp.office.index import households, taxonomy
from webapp.office.index.tables import Row
from webapp.records.standing import OTHER_JOB, VILLAGE
from webapp.sheets import writers
from webapp.sheets.writers import Cell

TAGS = ("county", "township", "village", "conclusion", "risk", "people_known")
COLUMNS = ("id", "lon", "lat", "taxonomy", "number", *TAGS, "night")
_NRML = f"""<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
  <exposureModel id="anju" category="buildings" taxonomySource="GEM Building Taxonomy {taxonomy.VERSION}">
    <description>Houses recorded with Anju. Occupants are 0 where people_known is no.</description>
    <conversions><costTypes/></conversions>
    <occupancyPeriods>night</occupancyPeriods>
    <tagNames>{" ".join(TAGS)}</tagNames>
    <assets>exposure.csv</assets>
  </exposureModel>
</nrml>
"""


def table(store: Store, chosen: Filter) -> Iterator[bytes]:
    """OpenQuake reads the header as plain text, so it has no quotes and no byte-order mark."""
    chunks = writers.csv_chunks(COLUMNS, _assets(store, chosen), bom=False)
    header, newline, rest = next(chunks).partition(b"\n")
    yield header.replace(b'"', b"") + newline + rest
    yield from chunks


def model(store: Store, chosen: Filter) -> Iterator[bytes]:
    with scratch_folder() as folder:
        path = Path(folder, "exposure.zip")
        with ZipFile(path, "w", ZIP_DEFLATED) as archive:
            archive.writestr("exposure.xml", _NRML)
            with archive.open("exposure.csv", "w") as file:
                file.writelines(table(store, chosen))
        with path.open("rb") as file:
            while piece := file.read(writers.PIECE):
                yield piece


def _assets(store: Store, chosen: Filter) -> Iterator[list[Cell]]:
    for page in chosen.pages(store):
        people = households.people(store, (row.house_id for row in page))
        for row in filter(_is_placed_building, page):
            tags = (tag or "?" for tag in (*row.place, row.status))
            known = people.get(row.house_id)
            occupants: list[Cell] = ["no", 0] if known is None else ["yes", known]
            yield [row.house_id, row.longitude, row.latitude, row.taxonomy, 1, *tags, row.risk, *occupants]


def _is_placed_building(row: Row) -> bool:
    """A house counts once, though the list be of surveys. A design or a building site is no building yet."""
    stands = row.job == "repair" if row.status == OTHER_JOB else row.status not in ("", VILLAGE)
    return stands and row.job not in ("design", "supervision", "village") and row.latitude is not None
