"""SVG pictures. A large one is a column of panels, so that its text keeps its size and it breaks across pages."""

PICTURE_NAMES = ("loads", "precedence", "goals", "frontier", "floor", "variations")
