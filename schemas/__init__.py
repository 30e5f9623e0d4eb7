"""What a request and a valid plan are. Knows nothing of HTTP, queues or solvers."""
