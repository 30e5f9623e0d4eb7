"""What a caller gets back: a plan with its figures, a result, an evaluation or a job."""
