"""A hotel of six storeys."""
