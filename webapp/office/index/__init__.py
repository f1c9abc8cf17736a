"""One row for each survey, derived from the log, for lists and counts to read."""
