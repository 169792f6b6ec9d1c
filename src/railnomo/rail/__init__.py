"""Lines, headway and capacity as plain numbers. Knows nothing of charts."""
