// Not a module, so that it runs before anything is drawn: a reload at night must not dazzle.
try {
  document.documentElement.dataset.palette = localStorage.getItem("bridged.palette") ?? "dusk";
} catch {
  // Storage is switched off.
}
