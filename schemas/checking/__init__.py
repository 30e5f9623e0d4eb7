"""Whether a plan is valid, and what it is worth. It shares no code with the solver."""
