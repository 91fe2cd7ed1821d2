"""Reading, describing and writing images."""
