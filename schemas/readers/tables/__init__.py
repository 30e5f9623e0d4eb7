"""From a planner's CSV or workbook to a request. What is ambiguous is refused, and what is inferred is noted."""
