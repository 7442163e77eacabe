"""The Result of an interpretation: how it is made, its tables, its summary and its files."""
