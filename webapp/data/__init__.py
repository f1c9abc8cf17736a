"""A device's settings, backups, survey files and damaged records."""
