// The full-screen mode, in which the style sheet leaves only the sentence, the network and the slider.
window.drawing ??= {};

drawing.isPresenting = () => document.body.classList.contains("presenting");

// Where the browser will not give the whole screen, as on a phone, the mode fills the window.
drawing.present = (on = !drawing.isPresenting()) => {
  document.body.classList.toggle("presenting", on);
  if (on && document.fullscreenEnabled) document.documentElement.requestFullscreen();
  else if (document.fullscreenElement) document.exitFullscreen();
};

document.addEventListener("fullscreenchange", () => document.fullscreenElement || drawing.present(false));
