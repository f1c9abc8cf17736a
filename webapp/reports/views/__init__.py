"""The screens of things to print."""
