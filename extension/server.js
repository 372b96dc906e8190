// The only file that talks to a server: the one that the user has saved, without cookies and without redirects.

const PATIENCE = 30_000; // milliseconds
const LEAST_OFFERED = 0.15; // the score down to which the slider goes
const ROWS = 6;
const LONGEST_PHRASE = 8; // words
const SENTENCE = /^\P{L}*\p{Lu}.* .*[.!?]["”’)]*$/su;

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

// What the popup and the page may ask. Each answer has the address of the corpus's `pages`, and its `tagNames`.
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
  const tagNames = settings.tagset === "claws5" ? await (await fetch("tag-names.json")).json() : {};
  return { ...(await questions[question]()), tagNames, pages: `${settings.server}/corpora/${corpus}/` };
}

// A phrase is a query, whose answer has the Query Doctor's corrections. Anything longer is checked and read as a text.
async function lookUp(text, get, post) {
  const q = text.replace(/\s+/g, " ").replace(/^["“‘(]+|["”).,;:!? ]+$/g, "");
  const isPhrase = q && q.split(" ").length <= LONGEST_PHRASE && !SENTENCE.test(text) && !/[,;:.] /.test(q);
  const searched = isPhrase && (await get("search", { q, limit: ROWS }));
  if (searched && /^\p{L}+$/u.test(q)) searched.corrections = await respellings(q, post);
  if (searched?.results?.length) return { ...searched, q, patterns: searched.results };
  const { matches } = await post("read", { text, top: ROWS, documents: 0 });
  if (searched) return { ...searched, q, patterns: matches };
  const checked = await post("check", { text }).catch((error) => ({ unchecked: error.message }));
  return { ...checked, text, patterns: matches };
}

// A search does not doubt a single word that the corpus has, and a corpus has misspellings too.
async function respellings(word, post) {
  const { findings } = await post("check", { text: word }).catch(() => ({ findings: [] }));
  return findings.find(({ kind }) => kind === "spelling")?.suggestions.slice(0, 3) ?? [];
}
