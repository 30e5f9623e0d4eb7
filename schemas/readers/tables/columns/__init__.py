"""Stages 2 and 3: the table under its header, and what each of its columns holds."""
