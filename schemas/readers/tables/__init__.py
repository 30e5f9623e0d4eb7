"""Reads a table in stages, each of which gives a new value to the next. `pipeline.py` calls them in order.

bytes -> sheets of cells -> a table with a header -> columns with meanings -> typed rows -> a request, with its notes
"""
