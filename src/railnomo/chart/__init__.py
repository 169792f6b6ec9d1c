"""From a definition to scales on a page: network, layout, PyNomo geometry, ticks, the ruler."""
