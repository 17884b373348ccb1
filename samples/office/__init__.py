"""A two-storey office, as its architect drew it and as a study framed it."""
