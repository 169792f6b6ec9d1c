"""Linework, lettering, diagrams and the Typst templates."""
