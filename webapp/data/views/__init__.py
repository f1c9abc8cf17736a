"""The screens of settings, backups and damage."""
