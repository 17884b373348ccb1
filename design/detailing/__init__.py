"""From required areas to bars with shapes and cut lengths."""
