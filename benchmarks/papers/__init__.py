"""The five papers' tables, run again. Each module has `TABLES`."""
