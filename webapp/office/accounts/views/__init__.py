"""The screens for logging in and for administrators."""
