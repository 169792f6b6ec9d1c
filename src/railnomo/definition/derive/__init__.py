"""Finding the blocks of a bare formula: the forms that its equation can take on paper."""
