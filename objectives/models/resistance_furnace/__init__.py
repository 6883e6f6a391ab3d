"""The whole chamber or tunnel furnace: its load, lining, heaters and pumps."""
