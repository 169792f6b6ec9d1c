"""Service files, and railtoolkit's rolling stock and running paths."""
