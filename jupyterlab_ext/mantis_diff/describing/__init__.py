"""What a view is told about a comparison: its images, statistics and scores, as JSON."""
