"""Train the ranker, and measure it on thesauri that it has not seen."""
