"""The methods that work on one subproblem. `portfolio.py` shares the time among them."""
