"""What no plan can beat, and why no plan may exist."""
