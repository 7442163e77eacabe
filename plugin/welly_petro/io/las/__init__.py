"""LAS files, read and written."""
