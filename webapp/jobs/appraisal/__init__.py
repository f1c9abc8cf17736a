"""Appraising a rural house, and planning its strengthening."""
