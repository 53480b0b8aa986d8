"""Graph files and named graphs."""
