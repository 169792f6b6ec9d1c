"""Users' line, train and TOML files, read into the types of ``rail``."""
