"""Cells, and the words, numbers and units in them. Every stage uses these."""
