"""The compiled search, in numba."""
