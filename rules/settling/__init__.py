"""What settles a house that a survey leaves open: tests and openings, and a county's standing decisions."""
