"""A two-storey container office, as its architect drew it and as a study framed it."""
