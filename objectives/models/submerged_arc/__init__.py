"""A ferroalloy furnace with submerged arcs."""
