"""Deadlines, forked processes, and how CBC is set up."""
