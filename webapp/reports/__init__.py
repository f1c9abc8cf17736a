"""Reports and other things to print, and signing them."""
