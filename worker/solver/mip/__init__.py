"""The exact model, in python-mip on CBC."""
