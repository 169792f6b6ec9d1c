"""Contour charts: their axes, the choice of contours, and reading between them."""
