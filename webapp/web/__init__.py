"""What the views of a device and of an office share."""
