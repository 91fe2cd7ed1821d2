"""The computations behind the metrics that look at a window around each pixel."""
