"""A county engineer's standing decisions, and the list of what would settle the most houses."""
