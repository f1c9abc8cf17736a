"""A device's list of houses, and each house's details."""
