"""The comparison: images, candidates and settings, with no widget and no transport."""
