"""JSON, and the files that housegraph writes."""
