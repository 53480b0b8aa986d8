"""Checking any recipe. Nothing here knows a particular reduction."""
