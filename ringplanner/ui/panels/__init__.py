"""The panels around the canvas. The window uses the properties, design and tables panels."""
