"""Giving houses to surveyors, village by village."""
