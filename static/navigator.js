// Small comforts only: every page works without this file.

// A link that opens a drawer under its row closes it again on a second click.
document.addEventListener("htmx:confirm", (event) => {
  const { elt: link, target: tray } = event.detail;
  if (!tray.classList.contains("tray")) return;
  const wasOpen = link.getAttribute("aria-expanded") === "true";
  for (const other of link.closest("[data-drawers]").querySelectorAll("[aria-expanded]")) {
    other.setAttribute("aria-expanded", "false");
  }
  if (wasOpen) {
    event.preventDefault();
    tray.replaceChildren();
  } else {
    link.setAttribute("aria-expanded", "true");
  }
});

// htmx would swallow a click that asks for a new tab.
document.addEventListener(
  "click",
  (event) => {
    if ((event.ctrlKey || event.metaKey || event.shiftKey) && event.target.closest("a[hx-get]")) event.stopPropagation();
  },
  true,
);

// If the server is gone, let the browser say so.
document.addEventListener("htmx:sendError", (event) => {
  const address = event.detail.elt.getAttribute("href");
  if (address) location.assign(address);
});

// An upload can take minutes: say that it has begun, and do not send it twice.
document.addEventListener("submit", ({ target: form, submitter: button }) => {
  if (!form.dataset.slow || !button) return;
  const label = button.textContent;
  Object.assign(button, { textContent: form.dataset.slow, disabled: true });
  addEventListener("pageshow", () => Object.assign(button, { textContent: label, disabled: false }), { once: true });
});

document.addEventListener("keydown", (event) => {
  const box = document.getElementById("q");
  if (event.key === "/" && box && !event.target.closest("input, select, textarea")) {
    event.preventDefault();
    box.select();
    box.focus();
  }
});

// A diagram that is wider than the screen opens at the pattern that it is about, and stays put as it grows.
function centreDiagram() {
  const frame = document.querySelector(".diagram");
  const centre = frame?.querySelector(":focus") ?? frame?.querySelector(".centre, .root");
  if (!centre) return;
  const [inner, outer] = [centre, frame].map((one) => one.getBoundingClientRect());
  // A tree's branches start at one end of its root.
  const place = frame.matches(".after") ? 1 : frame.matches(".before") ? 0 : 0.5;
  frame.scrollLeft += inner.left + inner.width * place - outer.left - outer.width / 2;
}
centreDiagram();
document.addEventListener("htmx:afterSettle", centreDiagram);

for (const button of document.querySelectorAll(".printing")) Object.assign(button, { hidden: false, onclick: () => print() });
