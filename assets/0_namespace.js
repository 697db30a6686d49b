// Dash loads the scripts in the order of their names. The others add to `bngc`, where Dash finds them.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc = {};
