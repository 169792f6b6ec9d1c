"""Where each scale goes on the page: their order by rule, then one descent to the least cost."""
