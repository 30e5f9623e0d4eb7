"""From bytes to a valid request."""
