"""One folder for each model, and what two models share."""
