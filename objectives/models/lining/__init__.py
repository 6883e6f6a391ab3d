"""Insulation of a wall or a whole furnace shell. `docs/models/lining.md` has the method."""
