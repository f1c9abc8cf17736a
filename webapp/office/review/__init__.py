"""Reviewing, signing and verifying surveys."""
