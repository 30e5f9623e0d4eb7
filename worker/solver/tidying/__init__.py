"""The last step of a solve: the fewest stations and then the most even loads, at no cost to any goal or tie-break."""
