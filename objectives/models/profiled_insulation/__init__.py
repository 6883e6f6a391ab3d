"""A cover of varying thickness on a hot plate or rod. `docs/models/profiled-insulation.md` has the method."""
