"""A finished PDF read back: its ink, its scales, and the checks on them."""
