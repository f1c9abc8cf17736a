"""Background tasks: a ZIP of PDF reports, assessing surveys again, and rebuilding the index."""
