"""Sequences of images, which are read a frame at a time."""
