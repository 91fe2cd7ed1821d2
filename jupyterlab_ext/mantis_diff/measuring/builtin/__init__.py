"""The metrics that the package has. The registry reads `METRICS` from every file here."""
