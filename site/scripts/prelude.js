// Runs inline before the first paint, in syntax that old browsers read.
(function () {
  var html = document.documentElement;
  try {
    var theme = JSON.parse(localStorage.getItem("cutweb.settings")).theme;
    if (theme) html.setAttribute("data-theme", theme);
  } catch (error) {}
  if (/=/.test(location.hash)) html.setAttribute("data-linked", "");
  var able = window.WebAssembly && window.Worker && window.DecompressionStream && HTMLScriptElement.supports && HTMLScriptElement.supports("importmap");
  window.cutwebBroken = function (why) {
    html.setAttribute("data-broken", why);
    html.setAttribute("data-state", "error");
  };
  if (!able) window.cutwebBroken("browser");
  else if (location.protocol === "file:" && !html.hasAttribute("data-single")) window.cutwebBroken("file");
  else if (window.origin === "null" && !html.hasAttribute("data-single")) window.cutwebBroken("sandbox");
})();
