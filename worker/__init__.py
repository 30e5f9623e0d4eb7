"""Solving requests: the solver, the job store, and the Celery worker that joins them."""
