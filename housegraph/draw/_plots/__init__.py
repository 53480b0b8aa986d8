"""What each plot with axes shows."""
