"""A beam search over sequences of steps, for the fewest stations where each pair of tasks has its own changeover."""
