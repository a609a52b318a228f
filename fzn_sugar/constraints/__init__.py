"""From a constraint call to clauses, views and propagators."""
