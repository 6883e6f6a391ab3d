"""Pumps and pipework for a vacuum furnace."""
