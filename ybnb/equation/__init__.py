"""The equation AXA = XAX: one module for each idea. It knows nothing of notebooks or plots."""
