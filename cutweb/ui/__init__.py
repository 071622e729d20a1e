"""What the worker shows: drawings and results as HTML, and plots through Panel and Bokeh."""
