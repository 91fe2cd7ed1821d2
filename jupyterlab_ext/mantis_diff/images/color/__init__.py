"""Colour spaces and colour models, which say what light the stored values stand for."""
