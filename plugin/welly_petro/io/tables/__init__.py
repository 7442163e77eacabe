"""Tables in CSV files and workbooks, read and written."""
