"""A furnace that follows a controller's program with the power that it has."""
