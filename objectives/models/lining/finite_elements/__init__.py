"""One lining by finite elements. It shares the inputs with the quick model, and imports nothing from its solver."""
