"""The searches that go by the linear relaxation."""
