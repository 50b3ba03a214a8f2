"""Live panels: ipywidgets controls around a view, drawn with bqplot."""
