"""One lining in words, tables and pictures."""
