"""The dashboard, lists, map and exports, all read from the index."""
