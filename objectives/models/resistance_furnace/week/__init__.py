"""A furnace that works in shifts: it cools between them, and a timer heats it up again."""
