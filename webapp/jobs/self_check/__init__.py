"""A householder's guided self-check."""
