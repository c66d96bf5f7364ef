"""What the notebooks need: the proof checker, display, plots, widgets, exercises, gallery."""
