"""The load: its inputs, its reactions and how it heats."""
