"""Who is using this device."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from sync import Store
from webapp.records.houses import clean_text


@dataclass(frozen=True)
class Surveyor:
    name: str = ""
    organisation: str = ""
    training: str = ""  # a professional qualification or a record of training (2.0.1)

    @property
    def may_sign(self) -> bool:
        return bool(self.name and self.training)


def current(store: Store) -> Surveyor:
    saved = store.settings.get("surveyor")
    return Surveyor(**saved) if isinstance(saved, dict) else Surveyor()


def save(store: Store, surveyor: Surveyor) -> None:
    store.settings.set("surveyor", asdict(surveyor))


def read(form: Mapping[str, str]) -> Surveyor:
    return Surveyor(*(clean_text(form.get(field, ""), field) for field in ("surveyor", "organisation", "training")))
