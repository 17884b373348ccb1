"""Price lists as people keep them."""
