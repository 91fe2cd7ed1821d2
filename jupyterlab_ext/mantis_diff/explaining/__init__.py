"""Saying why two images differ: a plain mistake, a bias, or only noise."""
