"""What a map adds to assembly: names for its `points`, `links` of its lines, and the `whole_plant`."""
