"""What a planner is told beside the plan: warnings, why parts stay in, and what changes."""
