"""The office's users, their log-ins and their rights."""
