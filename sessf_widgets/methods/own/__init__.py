"""Methods that are made from a plain function: a user's own, and the index rules."""
