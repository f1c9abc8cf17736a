"""Taking in rosters and tables of intensities."""
