"""Single track, double track and side tracks between two stations (Rudjanakanoknad et al.)."""
