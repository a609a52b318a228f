"""Which strategies run, how they share time and threads, and what they exchange."""
