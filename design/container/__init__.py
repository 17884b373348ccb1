"""Buildings of shipping containers: their load path, and the design of each part of a box."""
