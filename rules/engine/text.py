"""Wording in both languages."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Text:
    """One phrase in Chinese and English. The Chinese governs."""

    zh: str
    en: str

    def __getitem__(self, language: str) -> str:
        return self.zh if language.startswith("zh") else self.en

    def format(self, **parts: object) -> Text:
        """Fill the placeholders. A part that is itself a `Text` goes in in the matching language."""
        return Text(
            self.zh.format(**{name: part.zh if isinstance(part, Text) else part for name, part in parts.items()}),
            self.en.format(**{name: part.en if isinstance(part, Text) else part for name, part in parts.items()}),
        )

    @staticmethod
    def same(words: str) -> Text:
        """Symbols, numbers and what a user typed read alike in both languages."""
        return Text(words, words)

    def join(self, parts: Iterable[Text]) -> Text:
        listed = list(parts)
        return Text(self.zh.join(part.zh for part in listed), self.en.join(part.en for part in listed))


@dataclass(frozen=True, slots=True, eq=False)
class Ruling:
    """Our reading of a passage that is unclear, damaged or silent. Reports print the ones they lean on."""

    id: str
    clauses: str
    says: Text
