"""The architect's building, redrawn in another structural system."""
