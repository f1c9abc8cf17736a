"""The screens of the list and of a house."""
