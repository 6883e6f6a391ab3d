"""Reading a study's own rules: `[values]`, formulas, `same_as` and `[alternatives]`."""
