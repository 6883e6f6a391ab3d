"""One vacuum system in words, tables and pictures."""
