"""Which limits hold a front back, and what would make a study feasible."""
