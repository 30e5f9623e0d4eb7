"""Simulated annealing, which improves a finished plan. Start at `anneal.py`."""
