"""Envy without money, and subsidies along a network. docs/algorithms.md has the methods."""
