"""Stage 5: each kind of table, and the parts of a request that it gives."""
