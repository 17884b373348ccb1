"""EN 1996: unreinforced masonry."""
