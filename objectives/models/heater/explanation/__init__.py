"""One heater in words, tables and pictures."""
