"""A chart as a stand-alone script for stock PyNomo."""
