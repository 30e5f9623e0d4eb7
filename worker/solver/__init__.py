"""Request in, result out. Start reading at `solve.py`. Knows nothing of Celery or Redis."""
