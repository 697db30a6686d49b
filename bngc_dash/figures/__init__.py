"""Turn results into Plotly figures, as plain dicts. Nothing here knows Dash."""
