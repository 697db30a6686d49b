import js from "@eslint/js";
import globals from "globals";

// Ours, and those that Dash and its components put on the window.
const shared = ["bngc", "drawing", "explorer", "cytoscape", "dash_clientside", "dash_component_api", "dash_ag_grid", "Plotly"];

export default [
  js.configs.recommended,
  {
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, ...Object.fromEntries(shared.map((name) => [name, "readonly"])) },
    },
    rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error", "no-implicit-globals": "error" },
  },
];
