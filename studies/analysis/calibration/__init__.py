"""Fitting a study to measurements and logs."""
