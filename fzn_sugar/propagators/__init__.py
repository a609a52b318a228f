"""One file a constraint: how it prunes, explains itself and knows that it holds."""
