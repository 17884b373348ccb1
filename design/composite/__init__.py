"""The design of steel and composite members."""
