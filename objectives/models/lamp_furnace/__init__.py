"""Lamp banks and arc-image furnaces."""
