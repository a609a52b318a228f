"""A model to a smaller and tighter one, and the way back. `stage.py` runs the passes."""
