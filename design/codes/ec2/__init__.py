"""EN 1992-1-1:2004, for concrete up to C50/60."""
