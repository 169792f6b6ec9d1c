"""The jobs that the commands and the public functions share, each from start to finish."""
