"""The nomograph sheet: scales, titles, bands, the worked example and the words."""
