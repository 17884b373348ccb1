"""The apartments sample."""
