"""Beam search, which builds plans one station at a time. Start at `beam_search.py`."""
