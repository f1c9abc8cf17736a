"""Making PDFs, Word files and pictures, with libraries that a phone does not have."""
