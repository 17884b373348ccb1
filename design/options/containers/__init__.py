"""A building laid out in shipping containers, or read as it is drawn in them."""
