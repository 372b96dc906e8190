// Settings are saved only once the server has shown that they work.

import { request, savedSettings } from "./server.js";

const form = document.forms[0];
const { server, corpus, token } = form.elements;
const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];

async function save() {
  const address = new URL(server.value);
  if (!["http:", "https:"].includes(address.protocol)) throw new Error("The address must start with https:// or http://.");
  const settings = { server: address.origin, corpus: corpus.value.trim(), token: token.value.trim() };
  if (!/^[!-~]*$/.test(settings.token)) throw new Error("That is not a token. Copy it again from your account page.");
  if (settings.token && address.protocol === "http:" && !LOOPBACK.includes(address.hostname)) {
    throw new Error("A token goes only to an https:// address, or to this computer.");
  }
  const { name, words, tagset } = await request(settings, `${encodeURIComponent(settings.corpus)}/`);
  if (name !== settings.corpus) throw new Error("The server has no corpus of that name.");
  await chrome.storage.local.set({ settings: { ...settings, tagset } });
  Object.assign(shown, settings);
  server.value = settings.server;
  return `Saved. The corpus ${name} has ${words.toLocaleString("en")} words. Click StringNet's icon on any page.`;
}

form.onsubmit = async (event) => {
  event.preventDefault();
  const status = document.getElementById("status");
  status.textContent = "Asking the server…";
  status.textContent = await save().catch((error) => `Not saved. ${error.message}`);
};

const shown = (await savedSettings()) ?? (await (await fetch("suggested.json")).json());
for (const field of [server, corpus, token]) field.value ||= shown[field.id] ?? "";

// One server's token must not go to another.
server.onchange = () => {
  const isSame = URL.canParse(server.value) && new URL(server.value).origin === shown.server;
  if (!isSame && token.value === shown.token) token.value = "";
};
