"""What a request says: the product, the line, the goals and the options."""
