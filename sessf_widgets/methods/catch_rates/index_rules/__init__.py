"""The index rules of other fisheries, each written as a user's own rule would be."""
