"""The drawing of a contour chart."""
