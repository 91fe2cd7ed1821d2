"""Running shaders without a browser."""
