"""From FlatZinc text to a model, and from solutions back to text."""
