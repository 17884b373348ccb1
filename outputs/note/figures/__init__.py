"""The figures of the calculation note."""
