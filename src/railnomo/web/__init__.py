"""Sheets as web pages with a movable ruler, made from what was read back off the PDF."""
