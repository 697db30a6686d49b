// Makes the plots of the cards from the samples' values. Each gives markup, or null with no values.
window.explorer ??= {};

explorer.plots = (study) => {
  const [MOST_ROWS, ROW, ACCENT] = [20, 14, "#1f5fbf"];
  const { samples } = study;
  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"); // Plotly reads tags
  const axis = (text) => ({ title: { text, standoff: 6, font: { size: 12 } }, automargin: true, zeroline: false, fixedrange: true, gridcolor: "#e3e8ee" });
  const plot = (height, data, layout) => ["plot", { height, figure: { data, layout: { ...study.layout, ...layout } } }];

  function mean(values) {
    const measured = values.filter((value) => value !== null);
    return measured.length ? measured.reduce((sum, value) => sum + value) / measured.length : null;
  }

  function centred(protein) {
    const middle = mean(study.valuesOf(protein));
    return study.valuesOf(protein).map((value) => (value === null ? null : value - middle));
  }

  const meanOf = (rows) => samples.names.map((_, sample) => mean(rows.map((row) => row[sample])));

  function byGroup(values, title) {
    const traces = samples.traces.map((trace) => ({ ...trace, y: trace.y.map((sample) => values[sample] ?? null) }));
    // With a split, each group has several parts, which no one bar stands for.
    const groups = samples.groups.length === samples.axis.tickvals?.length ? samples.groups : [];
    const means = {
      type: "scatter", mode: "markers", y: groups.map((rows) => mean(rows.map((sample) => values[sample]))), showlegend: false,
      marker: { symbol: "line-ew", size: 16, line: { color: drawing.INK, width: 2 } }, hovertemplate: "mean %{y:.2f}<extra></extra>",
    };
    return plot(220, [...traces, means], { xaxis: structuredClone(samples.axis), yaxis: axis(`${title} (${samples.unit})`) });
  }

  function heatmap(members) {
    const proteins = members.slice(0, MOST_ROWS);
    const rows = proteins.map(centred).map((row) => {
      const spread = Math.sqrt(mean(row.map((value) => value && value ** 2)) * (1 + 1 / (row.filter((value) => value !== null).length - 1)));
      return row.map((value) => value && value / spread);
    });
    const level = meanOf(rows);
    const order = [...level.keys()].sort((a, b) => level[a] - level[b]);
    const cells = {
      type: "heatmap", z: rows.map((row) => order.map((sample) => row[sample])), text: rows.map(() => order.map((sample) => samples.names[sample])),
      zmin: -2.5, zmax: 2.5, colorscale: study.scale, colorbar: { thickness: 7, outlinewidth: 0, xpad: 2, tickvals: [-2, 0, 2] },
      hoverongaps: false, hovertemplate: "%{text}<br>z-score %{z:.1f}<extra></extra>",
    };
    const names = { tickvals: [...proteins.keys()], ticktext: proteins.map((protein) => escaped(study.labels[protein])), tickfont: { size: 10 }, ticks: "" };
    return plot(ROW * proteins.length + 50, [cells], {
      xaxis: { ...axis(`z-scores in ${order.length} samples; grey: missing`), showticklabels: false, ticks: "", showgrid: false },
      yaxis: { ...axis(""), ...names, autorange: "reversed", showgrid: false },
      plot_bgcolor: "#aab2bc",
    });
  }

  function pair(first, second) {
    const dots = { type: "scatter", mode: "markers", x: study.valuesOf(first), y: study.valuesOf(second), hovertext: samples.names, hoverinfo: "text+x+y", marker: { color: ACCENT, opacity: 0.7 } };
    return plot(260, [dots], { xaxis: axis(escaped(study.labels[first])), yaxis: axis(escaped(study.labels[second])) });
  }

  return {
    protein: (protein) => samples?.traces && byGroup(study.valuesOf(protein), "Value"),
    members: (members) => samples && (samples.traces ? byGroup(meanOf(members.map(centred)), "Members' mean") : heatmap(members)),
    pair: (first, second) => samples && pair(first, second),
  };
};
