"""The pages of the funding plan and of the ledger."""
