"""Users' tables, as people save them, turned into rows of text and numbers."""
