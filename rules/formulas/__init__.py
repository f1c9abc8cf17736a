"""The formula printer. One expression gives its definition in symbols, and its working with a house's numbers."""

from rules.formulas.symbols import Writer
from rules.formulas.working import Step, Working

__all__ = ["Step", "Working", "Writer"]
