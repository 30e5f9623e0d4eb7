"""What a solve knows so far: checked plans, and proofs."""
