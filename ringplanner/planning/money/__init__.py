"""What the searches for the least cost share: estimates of the order, and the judge of whole designs."""
