"""A study's formulas: their syntax, their dimensions and their arithmetic. A formula is parsed, never run as code."""
