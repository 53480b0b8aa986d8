"""Matchings, envy graphs and longest paths. The public names are in :mod:`housegraph`."""
