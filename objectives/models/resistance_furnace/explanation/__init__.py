"""One furnace in words, tables and pictures."""
