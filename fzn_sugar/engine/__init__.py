"""Domains, trail, clauses, queues and conflict analysis. Knows no particular constraint."""
