"""Printable nomographs for railway headway and capacity."""
