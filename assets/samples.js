// The samples: the choices on their tab go into the URL.

(() => {
  // Dash leaves a heatmap's customdata out of a click, so it is looked up in the figure.
  bngc.clickTrait = (click, figure) => {
    const { x, y } = click?.points[0] ?? {};
    const [cluster, trait] = figure?.data?.[0]?.customdata?.[y]?.[x] ?? [];
    if (cluster) bngc.select({ cluster, trait });
  };

  // A row's label starts with its cluster's number. The annotation bars have no such label.
  bngc.clickScore = (click) => {
    const cluster = /^(\d+) · /.exec(click?.points[0]?.y)?.[1];
    if (cluster) bngc.select({ cluster });
  };

  // The server also fills these controls in, and says so in `shown`. That is no choice of the user's.
  bngc.chooseTrait = (trait, shown) => {
    if (trait && trait !== shown) bngc.go({ trait }, { replace: true });
  };
  bngc.chooseBars = (names, shown) => {
    const bars = JSON.stringify(names ?? []);
    if (shown && bars !== JSON.stringify(shown)) bngc.go({ bars }, { replace: true });
  };
})();
