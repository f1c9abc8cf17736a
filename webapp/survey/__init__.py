"""Answering a survey, and reading its result. Every job shares this."""
