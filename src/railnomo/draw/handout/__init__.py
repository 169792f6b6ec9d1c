"""The pages of the handout on one line."""
