"""The last step of a solve: few workers and stations, even loads and a good order, at no cost to any goal."""
