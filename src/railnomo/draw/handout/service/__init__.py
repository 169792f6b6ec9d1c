"""The pages of the handout on a service, in which every figure is of real running."""
