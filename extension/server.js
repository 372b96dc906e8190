// The only file that talks to a server: the one that the user has saved, without cookies and without redirects.

const PATIENCE = 30_000; // milliseconds
const LEAST_OFFERED = 0.15; // the score down to which the slider goes
const ROWS = 6;

export const savedSettings = async () => (await chrome.storage.local.get("settings")).settings;

export async function request({ server, token }, path, body) {
  const headers = { ...(token && { Authorization: `Bearer ${token}` }), ...(body && { "Content-Type": "application/json" }) };
  let reply;
  try {
    reply = await fetch(`${server}/api/v1/corpora/${path}`, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers,
      credentials: "omit",
      redirect: "error",
      signal: AbortSignal.timeout(PATIENCE),
    });
  } catch {
    throw new Error(`No StringNet server answers at ${server}. Start it, or change the address in the options.`);
  }
  const answer = await reply.json().catch(() => null);
  if (reply.ok && answer) return answer;
  throw new Error(answer?.detail ?? `${server} did not answer as a StringNet server does (status ${reply.status}).`);
}

// What the popup and the page may ask. Each answer has `pages`, the address of the corpus's pages.
export async function answer(question, subject) {
  const settings = await savedSettings();
  if (!settings) throw new Error("Choose a server first, in the extension's options.");
  const corpus = encodeURIComponent(settings.corpus);
  const get = (route, query) => request(settings, `${corpus}/${route}/?${new URLSearchParams(query)}`);
  const post = (route, body) => request(settings, `${corpus}/${route}/`, body);
  const questions = {
    read: () => post("read", { text: subject, min_score: LEAST_OFFERED, documents: 0 }),
    card: () => get("card", { key: subject }),
    lookUp: () => lookUp(subject, get, post),
  };
  return { ...(await questions[question]()), pages: `${settings.server}/corpora/${corpus}/` };
}

// A sentence is no query, so there the patterns inside it take the place of a search's.
async function lookUp(text, get, post) {
  const q = text.replace(/[\s.,;:!?]+$/, "");
  const [checked, searched] = await Promise.allSettled([post("check", { text }), get("search", { q, limit: ROWS })]);
  const found = searched.value?.results.length > 0;
  const patterns = found ? searched.value.results : (await post("read", { text, top: ROWS, documents: 0 })).matches;
  return { text, patterns, q: found ? q : "", findings: checked.value?.findings, unchecked: checked.reason?.message };
}
