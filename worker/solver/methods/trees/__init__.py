"""Branch and bound on the numbers of stations, and the searches that close its leaves."""
