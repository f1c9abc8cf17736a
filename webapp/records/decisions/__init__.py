"""Approving, returning, removing and revisiting a survey. Each covers only what its author saw."""
