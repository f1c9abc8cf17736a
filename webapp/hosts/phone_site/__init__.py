"""The phone app as plain files, which work under any path on any static host."""
