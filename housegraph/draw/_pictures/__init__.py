"""What each picture of nodes and links shows."""
