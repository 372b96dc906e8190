"""The geometry of charts and diagrams. Templates turn it into SVG."""
