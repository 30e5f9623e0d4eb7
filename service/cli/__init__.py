"""The dlbp command."""
