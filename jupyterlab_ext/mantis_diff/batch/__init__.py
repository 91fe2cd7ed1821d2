"""Comparing without a notebook: assertions, batches and their reports."""
