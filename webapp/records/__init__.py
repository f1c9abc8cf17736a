"""Houses and surveys in the change log: loading and saving them, their history, and how each house stands."""
