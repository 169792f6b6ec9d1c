"""Where each scale goes on the page: a seeded search for the least hand error."""
