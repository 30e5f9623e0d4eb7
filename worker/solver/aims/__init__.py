"""The questions that a request puts to the solver, one stage at a time."""
