"""The self-check on the office's public address."""
