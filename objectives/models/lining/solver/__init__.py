"""Heat flow through the layers, steady and in a firing."""
