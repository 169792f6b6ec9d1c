"""Line files, from their columns to a checked line."""
