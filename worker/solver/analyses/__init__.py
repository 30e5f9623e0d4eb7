"""What a request can ask for. Each analysis keeps plans, sets the engine its aims, and makes the result."""
