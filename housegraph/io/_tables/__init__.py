"""Grids of cells, and the tables of numbers and counts that they hold."""
