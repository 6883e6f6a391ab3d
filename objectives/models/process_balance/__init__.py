"""The mass and heat balance of a recipe or a bath."""
