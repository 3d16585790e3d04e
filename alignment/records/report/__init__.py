"""One page on the state and quality of the work, for a director or an aggregator."""
