"""The TOML language of charts: expressions, keys, soundness and cases."""
