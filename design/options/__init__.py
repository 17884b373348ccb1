"""Each option redraws the architect's building in its own system. All later stages are shared."""
