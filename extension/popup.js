// Opening the popup sends nothing. Each of its two buttons does.

import { savedSettings } from "./server.js";
import { glance, inTab } from "./tab.js";

const part = (id) => document.getElementById(id);
const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });
const lookUp = () => stringnetViews.showLookUp(part("answer"), part("text").value);

function show(state) {
  const found = state?.count > 0;
  Object.assign(part("highlight"), { hidden: found, disabled: false });
  part("how-many").hidden = !found;
  if (found) Object.assign(part("top"), { max: state.count, value: state.shown });
  document.querySelector("output").value = state?.shown;
  const advice = found ? "Click a highlight to see how it is used." : "No pattern stands out on this page.";
  part("status").textContent = state ? (state.problem ?? [advice, ...state.notes].join(" ")) : "";
}

function refuse() {
  part("status").textContent = "The browser lets no extension read this page.";
}

const act = (action, argument) => inTab(tab.id, action, argument).then(show, refuse);

part("highlight").onclick = () => {
  part("highlight").disabled = true;
  part("status").textContent = "Reading…";
  act("highlight");
};
part("top").oninput = () => act("showBest", part("top").valueAsNumber);
part("clear").onclick = () => act("clear");
document.forms[0].onsubmit = (event) => {
  event.preventDefault();
  lookUp();
};

const settings = await savedSettings();
part("options").textContent = settings ? `Corpus: ${settings.corpus}` : "Choose a server";
const given = new URLSearchParams(location.search).get("text");
if (given) {
  part("text").value = given;
  lookUp();
}
await glance(tab.id).then(({ selection, state }) => {
  part("text").value ||= selection.replace(/\s+/g, " ").trim().slice(0, part("text").maxLength);
  show(state);
}, refuse);
