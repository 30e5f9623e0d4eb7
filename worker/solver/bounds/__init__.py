"""Relaxations, and the prices that turn them into bounds."""
