"""Building a confirmed plan: its drawings for the builder, its checklist on site, and its acceptance."""
