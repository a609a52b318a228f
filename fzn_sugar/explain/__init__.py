"""Why a model has no solution: a minimal conflict, and an account of it in the model's terms."""
