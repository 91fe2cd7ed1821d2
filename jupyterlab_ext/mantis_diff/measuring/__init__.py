"""Metrics: the numbers that say how two images differ."""
