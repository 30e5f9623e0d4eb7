"""Errors, limits, exact arithmetic and wording, which every other layer uses."""
