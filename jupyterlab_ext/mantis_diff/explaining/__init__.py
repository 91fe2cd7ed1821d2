"""Finding out why two images differ: a simple mistake, a bias, or only noise."""
