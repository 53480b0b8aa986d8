"""One file a method, and the table that lists them. The public names are in :mod:`housegraph`."""
