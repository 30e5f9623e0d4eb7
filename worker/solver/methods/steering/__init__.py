"""How each rule guides the heuristic searches. Steering never decides what is valid or proven."""
