"""The job record and its life in Redis. No other code knows a Redis key."""
