"""Choices, ranks and PrefLib's files."""
