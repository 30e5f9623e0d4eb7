"""The small tables that stand beside the tasks: settings, goals, products and tools."""
