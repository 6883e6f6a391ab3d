"""A salt that melts, in an insulated tank with tubes that draw its heat."""
