"""EN 1994-1-1, at its recommended values."""
