"""What stored numbers mean as light."""
