"""The screens of devices, and the route that they call."""
