"""The inner loops of the exact search, as plain Python over arrays.

The same source runs interpreted on Python integers, and compiled by numba on int64. So it
allocates nothing, and keeps to loops, slices and named tuples. docs/algorithms.md has the proofs.
"""
