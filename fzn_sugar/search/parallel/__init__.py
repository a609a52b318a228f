"""Several engines on one model: threads that race, and subproblems that divide the search."""
