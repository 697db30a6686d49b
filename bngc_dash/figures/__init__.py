"""Results to Plotly figures, as plain dicts, and to network drawings. Nothing here knows Dash."""
