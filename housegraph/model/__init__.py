"""Instances, outcomes and the checker. The public names are in :mod:`housegraph`."""
