"""Testing whether two renderers differ in their mean, or only in their noise."""
