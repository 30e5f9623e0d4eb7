"""Measures the product, beside the solvers that a user might use instead."""
