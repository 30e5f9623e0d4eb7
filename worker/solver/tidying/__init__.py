"""The last step of a solve: the fewest workers and stations, and even loads, at no cost to any goal or tie-break."""
