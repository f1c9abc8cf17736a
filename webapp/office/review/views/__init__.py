"""The screens of a house and a survey at the office."""
