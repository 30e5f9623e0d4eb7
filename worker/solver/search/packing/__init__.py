"""A depth-first search with memory that packs a fixed choice of steps, on any layout and with any kind of load."""
