"""From a definition to scales on a page: expressions, layout, PyNomo geometry, ticks."""
