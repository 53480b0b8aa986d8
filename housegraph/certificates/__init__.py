"""Proofs that a total is minimal. ``checker.py`` stands alone, and can be sent to a referee."""
