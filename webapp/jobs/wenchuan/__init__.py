"""The Wenchuan guideline's jobs and tools. Import its modules where they are used: they load the whole guideline."""
