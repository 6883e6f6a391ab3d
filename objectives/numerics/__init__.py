"""Compiled kernels, cached results and root finding."""
