"""A paraboloid mirror and what it heats."""
