// The checker's editor: underlines, checking as one types, and apply, ignore and undo. The form works without it.

const form = document.getElementById("checking");
if (form) setUp();

function setUp() {
  const [field, underlines, panel, undo] = ["text", "underlines", "findings", "undo"].map((id) => document.getElementById(id));
  const PAUSE = 900;
  let known = field.defaultValue; // the text that the findings' offsets refer to
  let findings = [];
  let ignored = new Set();
  let timer, request, wanted;
  const steps = [];

  // The server counts code points, and JavaScript counts UTF-16 units.
  function readCards() {
    const units = [0];
    for (const character of known) units.push(units.at(-1) + character.length);
    findings = [...panel.querySelectorAll(".finding")].map((card) => {
      const [start, end] = [units[card.dataset.start], units[card.dataset.end]];
      const key = [card.dataset.kind, known.slice(start, end), card.querySelector("[data-text]").dataset.text].join("\n");
      card.querySelector(".ignore").hidden = false;
      return { card, start, end, key };
    });
  }

  const shown = () => findings.filter(({ key }) => !ignored.has(key));
  const details = ({ card }) => card.querySelector("details");

  const isBeside = () => getComputedStyle(panel).position === "sticky";

  function dock(chosen) {
    for (const finding of findings) finding.card.classList.toggle("docked", finding === chosen);
  }

  function draw() {
    const pieces = [];
    let at = 0;
    for (const finding of findings) finding.card.hidden = ignored.has(finding.key);
    for (const finding of shown()) {
      const mark = Object.assign(document.createElement("mark"), { textContent: known.slice(finding.start, finding.end) });
      mark.classList.add(finding.card.dataset.kind);
      mark.classList.toggle("chosen", details(finding).open);
      pieces.push(known.slice(at, finding.start), (finding.mark = mark));
      at = finding.end;
    }
    underlines.replaceChildren(...pieces, known.slice(at), "\n");
    const [count, tally] = [shown().length, panel.querySelector(".tally")];
    const words = count ? `${count} finding${count > 1 ? "s" : ""}` : findings.length ? "Nothing more to show" : "Nothing unusual found";
    if (tally && tally.textContent !== words) tally.textContent = words;
    undo.disabled = !steps.length;
  }

  // Findings after a change move with the text, and those that it touches go.
  function follow() {
    const now = field.value;
    const most = Math.min(known.length, now.length);
    let [start, tail] = [0, 0];
    while (start < most && known[start] === now[start]) start++;
    while (tail < most - start && known.at(-1 - tail) === now.at(-1 - tail)) tail++;
    const [end, growth] = [known.length - tail, now.length - known.length];
    findings = findings.filter((finding) => {
      if (known === now || finding.end < start) return true;
      if (finding.start > end) return Object.assign(finding, { start: finding.start + growth, end: finding.end + growth });
      finding.card.remove();
    });
    known = now;
    request?.abort();
    draw();
  }

  async function check() {
    clearTimeout(timer);
    request?.abort();
    const { signal } = (request = new AbortController());
    panel.setAttribute("aria-busy", "true");
    try {
      const reply = await fetch(`${form.action}?inline=1`, { method: "POST", body: new FormData(form), signal });
      const cards = await reply.text();
      const open = findings.find((finding) => details(finding).open)?.start ?? wanted ?? 0;
      const hadFocus = panel.contains(document.activeElement);
      panel.innerHTML = cards;
      readCards();
      choose(open, hadFocus);
    } catch (error) {
      if (error.name === "AbortError") return;
      const textContent = "The server cannot be reached. Your text is still here; try again in a moment.";
      panel.replaceChildren(Object.assign(document.createElement("p"), { className: "note problem", role: "alert", textContent }));
      findings = [];
      draw();
    }
    panel.removeAttribute("aria-busy");
  }

  // Opens the first finding from a place on.
  function choose(place, focus) {
    wanted = place;
    const next = shown().find(({ end }) => end > place) ?? shown()[0];
    for (const finding of findings) details(finding).open = finding === next;
    draw();
    if (focus) (next?.card.querySelector("[data-text]") ?? undo).focus({ preventScroll: true });
  }

  panel.addEventListener("click", (event) => {
    const finding = findings.find(({ card }) => card.contains(event.target));
    const button = event.target.closest("button");
    if (finding && event.target.closest("summary")) {
      dock();
      if (isBeside()) finding.mark.scrollIntoView({ block: "nearest" });
    }
    if (!finding || !button) return;
    event.preventDefault();
    const { start, end, key } = finding;
    dock();
    if (button.matches(".ignore")) {
      steps.push({ ignored, start });
      ignored = new Set([...ignored, key]);
    } else {
      steps.push({ start, before: known.slice(start, end), after: button.dataset.text });
      field.setRangeText(button.dataset.text, start, end);
      finding.card.remove();
      findings = findings.filter((other) => other !== finding);
      follow();
      check();
    }
    choose(start, true);
  });

  // Takes back one fix and keeps what was typed since, by finding the fix nearest to where it was made.
  undo.addEventListener("click", () => {
    const step = steps.pop();
    if (step.ignored) ignored = step.ignored;
    else {
      const places = [known.indexOf(step.after, step.start), known.lastIndexOf(step.after, step.start)].filter((at) => at >= 0);
      const [at] = places.sort((one, other) => Math.abs(one - step.start) - Math.abs(other - step.start));
      if (at !== undefined) field.setRangeText(step.before, at, at + step.after.length);
      follow();
      for (const finding of findings) details(finding).open = false;
      wanted = at;
      return check();
    }
    choose(step.start);
  });

  panel.addEventListener("toggle", draw, true);
  field.addEventListener("input", () => {
    dock();
    follow();
    clearTimeout(timer);
    timer = setTimeout(check, PAUSE);
  });
  field.addEventListener("click", () => {
    const finding = shown().find(({ start, end }) => start <= field.selectionStart && field.selectionStart <= end);
    dock(finding);
    if (!finding) return;
    choose(finding.start);
    if (isBeside()) finding.card.scrollIntoView({ block: "nearest" });
    else if (finding.mark.getBoundingClientRect().bottom > finding.card.getBoundingClientRect().top) {
      scrollBy(0, finding.mark.getBoundingClientRect().top - innerHeight / 4);
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    check();
  });
  form.strictness.addEventListener("change", check);
  // Going back to the page restores the field, but not its findings.
  addEventListener("pageshow", () => {
    if (field.value === known) return;
    follow();
    check();
  });

  undo.hidden = false;
  field.parentElement.classList.add("live");
  readCards();
  draw();
}
