"""A device's side of the exchange with its office, by network or by file."""
