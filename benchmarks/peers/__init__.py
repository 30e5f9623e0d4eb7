"""What a user would write instead. Each takes a `base` instance with whole times and no loops."""
