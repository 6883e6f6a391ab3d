"""Electric heating elements."""
