"""What is tested of a chapter beyond its stored outputs. `plugin.py` joins it to the nbval run."""
