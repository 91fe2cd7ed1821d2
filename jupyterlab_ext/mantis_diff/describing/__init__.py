"""What a view is told of a comparison: its images, statistics and scores, as JSON."""
