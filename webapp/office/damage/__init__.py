"""Damaged records at the office."""
