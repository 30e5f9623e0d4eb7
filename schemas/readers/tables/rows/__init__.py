"""Stage 4: the rows of tasks, and their figures in common units."""
