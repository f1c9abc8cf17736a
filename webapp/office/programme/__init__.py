"""A county's programme: this year's money, who is funded, the ledger of the works, and the return to the city."""
