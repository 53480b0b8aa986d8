"""Bytes, text and the spelling of numbers."""
