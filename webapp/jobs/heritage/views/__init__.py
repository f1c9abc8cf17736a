"""The screens of a heritage survey."""
