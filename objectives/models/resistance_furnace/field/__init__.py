"""The table `uniformity`: where the elements go, and how even the work zone is."""
