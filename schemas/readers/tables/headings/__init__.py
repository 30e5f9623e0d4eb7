"""What a heading says by itself, or by the word of the caller."""
