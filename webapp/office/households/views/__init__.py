"""The screens for a county's questions, kept columns and urgent households."""
