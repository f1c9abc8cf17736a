"""Building the plan on the drawing: adding blocks, tapping walls, and placing doors and windows."""
