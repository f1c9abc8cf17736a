"""Photos on a survey. The pictures are blobs; the log holds what each is about, its caption and its marks."""

from __future__ import annotations

import hashlib
import json
import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple, Protocol

from sync import Store
from sync.examining import is_awaited
from webapp import dates
from webapp.errors import BadPhoto
from webapp.paths import TEMPLATES
from webapp.records import marks, saving
from webapp.records.houses import clean_text
from webapp.records.loading import load_survey
from webapp.records.model import CAPTION, MARKS, PHOTO, WORK_PHOTO, NotFound, Photo, Survey

LONGEST_CAPTION = 200
_ACTIONS = {PHOTO: "photo", WORK_PHOTO: "work"}


class Prepared(Protocol):
    """An upright, downsized picture."""

    @property
    def jpeg(self) -> bytes: ...
    @property
    def thumbnail(self) -> bytes: ...
    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def taken(self) -> str: ...


class Stored(NamedTuple):
    blob: str
    thumbnail: str
    width: int
    height: int
    taken: str = ""  # as the camera wrote it


def attach(store: Store, survey_id: str, picture: Prepared, *, about: str, author: str, kind: str = PHOTO) -> Survey:
    """Sending the same picture for the same item twice keeps one. `kind` is `PHOTO` or `WORK_PHOTO`."""
    blobs = store.blobs.put(picture.jpeg), store.blobs.put(picture.thumbnail)
    stored = Stored(*blobs, picture.width, picture.height, picture.taken)
    return attach_stored(store, survey_id, stored, about=about, author=author, kind=kind)


def read_stored(store: Store, said: str) -> Stored:
    """What a phone's script says of the picture that it has prepared and handed to the store."""
    match json.loads(said):
        case {"problem": "empty" | "too_large" | "heic" | "not_an_image" as problem}:
            raise BadPhoto(problem)
        case {"blob": str(blob), "thumbnail": str(thumbnail), "width": int(width), "height": int(height), **rest}:
            if store.blobs.has(blob) and store.blobs.has(thumbnail):
                return Stored(blob, thumbnail, width, height, str(rest.get("taken", "")))
    raise BadPhoto("damaged")


def attach_stored(
    store: Store, survey_id: str, picture: Stored, *, about: str, author: str, kind: str = PHOTO
) -> Survey:
    photo_id = hashlib.sha256(f"{picture.blob} {about}".encode()).hexdigest()[:16]
    with store.transaction():
        survey = load_survey(store, survey_id)
        if any(photo.id == photo_id for photo in _of_kind(survey, kind)):
            return survey
        order = max((photo.order for photo in _of_kind(survey, kind)), default=0) + 1
        stored = {**picture._asdict(), "taken": _day(picture.taken), "about": about, "order": order}
        if kind == WORK_PHOTO:
            stored["date"] = dates.today()
        return saving.record(store, survey_id, {kind + photo_id: stored}, author=author, action=_ACTIONS[kind])


def _of_kind(survey: Survey, kind: str) -> tuple[Photo, ...]:
    return survey.work_photos if kind == WORK_PHOTO else survey.photos


def _day(written: str) -> str:
    """The date in a camera's "2019:05:01 10:30:00". One that was never set writes zeros or blanks, which give none."""
    if found := re.match(r"\s*(\d{4})\D(\d\d?)\D(\d\d?)", written):
        with suppress(ValueError):
            return date(*map(int, found.groups())).isoformat()
    return ""


def caption(store: Store, survey: Survey, photo_id: str, typed: str, *, author: str) -> Survey:
    photo = find(survey, photo_id)
    text = clean_text(typed, "caption", LONGEST_CAPTION)
    if photo.caption == text:
        return survey
    return saving.record(store, survey.id, {CAPTION + photo_id: text or None}, author=author, action="caption")


def mark(store: Store, survey: Survey, photo_id: str, typed: str, *, seen: list[str], author: str) -> Survey:
    """`typed` is every mark that the screen shows. Those drawn meanwhile on another screen are kept beside them."""
    photo, drawn = find(survey, photo_id), marks.read(typed)
    if drawn == photo.marks:
        return survey
    values = {MARKS + photo_id: [list(each) for each in drawn] or None}
    return saving.record(store, survey.id, values, author=author, action="marks", replaces=seen)


def remove(store: Store, survey: Survey, photo_id: str, *, author: str, kind: str = PHOTO) -> Survey:
    """Removing it twice is removing it once."""
    _as_added(survey, kind + photo_id)
    if all(photo.id != photo_id for photo in _of_kind(survey, kind)):
        return survey
    return saving.record(store, survey.id, {kind + photo_id: None}, author=author, action=_ACTIONS[kind])


def put_back(store: Store, survey: Survey, photo_id: str, *, author: str, kind: str = PHOTO) -> Survey:
    """Undo a removal. The photo returns to its place, with its caption and marks."""
    if any(photo.id == photo_id for photo in _of_kind(survey, kind)):
        return survey
    values = {kind + photo_id: _as_added(survey, kind + photo_id)}
    return saving.record(store, survey.id, values, author=author, action=_ACTIONS[kind])


def _as_added(survey: Survey, key: str) -> object:
    for change in reversed(survey.changes):
        if stored := change.values.get(key):
            return stored
    raise NotFound(key)


def stand_in(store: Store, blob: str) -> bytes:
    """An SVG that says why a photo cannot be shown."""
    return (TEMPLATES / "report" / ("awaited_photo.svg" if is_awaited(store, blob) else "lost_photo.svg")).read_bytes()


def find(survey: Survey, photo_id: str) -> Photo:
    for photo in survey.photos:
        if photo.id == photo_id:
            return photo
    raise NotFound(photo_id)
