"""The screens of a survey."""
