"""Applies in NumPy what src/plan/display decides: how values become the colours of a screen."""
