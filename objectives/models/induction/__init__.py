"""A billet through-heater. `docs/models/induction.md` has the method."""
