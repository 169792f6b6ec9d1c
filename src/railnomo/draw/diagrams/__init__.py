"""Time-distance diagrams, and the axes and keys that they share with plots."""
