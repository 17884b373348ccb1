"""A copy of the model, with the design written into it."""
