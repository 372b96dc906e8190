"""What the text alone tells: its quotation marks, the question around a phrase, and whether it is CQL."""

import re
from typing import Literal, NamedTuple

Topic = Literal["", "meaning", "usage", "correctness", "choice", "collocations", "similar"]

_APOSTROPHE = re.compile(r"(?<=\w)[‘’´`ʼ′＇‛]|[‘’´`ʼ′＇‛](?=(?:s|t|d|m|ll|re|ve)\b)")
_OPENS, _CLOSES = "'‘’`´‚‹«", "'’‘`´›»"
_QUOTED = re.compile(
    rf"""(?<!\S)(?:[{_OPENS}]+ ?(?P<single>\S.*?) ?[{_CLOSES}]+|["“„](?P<double>.+?)["”“])(?![^\s?.!,:;])"""
)
_CLITIC = re.compile(r"(?:s|d|m|ll|re|ve|em|tis|til)\b")
_POLITE = re.compile(
    r"(?:(?:hi|hello|please|pls)[,!]? |(?:can|could) you (?:please )?(?=tell|explain|give|show|define)"
    r"|tell me (?=wh|how|if|the )"
    r"|i (?:want|would like|'d like) to know |i (?:do ?n[o']?t (?:know|understand)|wonder) (?=wh|how|if|the ))*",
    re.IGNORECASE,
)
_TRAILING = re.compile(r"(?:,? (?:please|pls|thanks|in english))*[\s?!.]*$", re.IGNORECASE)
_CQL = re.compile(
    r"""\[[\s(!]*\w+\s*!?==?\s*["'“‘]|^\(?(?:"[^"]++"(?:%[cdl]+)?[\s|()]*+){2,}(?:within .*)?$|^"[^"]+"%[cdl]"""
    r"""|"\s*\[\s*\]|\[\s*\][*+?{\d,}\s]*"|<(?:s|np|doc)\b.*["\[]|"\s+within\s+<?\w+/?>?$"""
)

_PARTS = {
    "X": r"(?:(?:the|this) (?:word|verb|noun|adjective|phrase|phrasal verb|idiom|expression|sentence)s?:? )?"
    r"(?P<asked>.+?)",
    "WHAT_IS": r"(?:what(?: is| are|'s|s) )?(?:the |an? |some )?",
    "RIGHT": r"(?:grammatically |more |really )?"
    r"(?:right|correct|ok|okay|wrong|incorrect|natural|grammatical|acceptable|common|idiomatic"
    r"|(?:good|proper) english)",
    "WE": r"(?:i|you|we|one|people)",
    "CAN": r"(?:can|could|do|does|should|would|must|may|shall)",
    "CLASS": r"(?P<slot>prep|adj|adv|verb|noun|article|particle)(?:osition|ective|erb)?s?",
    "GOES": r"(?:that |which )?(?:(?:is|are|can be|should be) used|(?:do|should|can) \w+ use|to use|go(?:es)?|comes?"
    r"|collocates?|used)",
}
_QUESTIONS: list[tuple[Topic, str]] = [
    ("choice", r"{WHAT_IS}diff(?:erences?)? (?:between|of|in) {X}"),
    ("choice", r"(?:how to )?(?:compare|distinguish)(?: between)? (?P<asked>.+ (?:and|with|to|from) .+)"),
    ("choice", r"(?:which|what)(?: one)?(?: is|'s) (?:{RIGHT}|better|commoner)[:,?]? {X}"),
    ("choice", r"(?:which|what)(?: one)? {CAN} {WE} (?:use|say|write)[:,?]? {X}"),
    ("choice", r"{X}[,:?]? (?:- )?(?:which|what)(?: one)?(?: is|'s) (?:{RIGHT}|better|commoner|the difference)"),
    ("choice", r"(?P<asked>.+ (?:and|or|vs\.?) .+?),? differences?"),
    ("choice", r"(?:is it|{CAN} {WE} (?:use|say|write)) (?P<asked>.+ or .+)"),
    ("meaning", r"what(?: does| do| is|'s) (?:it mean|mean|meant by):? (?:to )?{X}"),
    ("meaning", r"what (?:does|do|is) {X} means?"),
    ("meaning", r"{WHAT_IS}(?:meaning|definition)s?(?: of|:) {X}"),
    ("meaning", r"(?:what means|define|meaning):? {X}"),
    ("meaning", r"{X}(?: idiom)? (?:meaning|definition|means what)"),
    ("similar", r"{WHAT_IS}(?:synonyms?|(?:an)?other words?|similar words?|words? similar)(?: of| for| to)? {X}"),
    ("similar", r"{X} synonyms?"),
    ("usage", r"(?:(?:what|which) )?{CLASS} (?:(?:{GOES} )?(?P<side>after|before|with|for)|(?P<follows>follows?)) {X}"),
    ("usage", r"(?:(?:what|which) )?{CLASS} (?:to |that )?describes? {X}"),
    ("usage", r"{X} (?:\+ |takes |with )?(?:what|which) {CLASS}"),
    ("collocations", r"{WHAT_IS}colloca(?:tion|te)s?(?: of| for| with)? {X}"),
    ("collocations", r"(?:(?:what|which) )?(?:words? |what ){GOES} with {X}"),
    ("collocations", r"{X} colloca(?:tion|te)s?"),
    (
        "usage",
        r"(?:how|when|where) (?:{CAN} {WE}|to) (?:use|spell|write|say|pronounce) {X}"
        r"(?: in a sentence| correctly| properly)?",
    ),
    ("usage", r"(?:how|when) (?:is|are) {X} (?:used|spelt|spelled)"),
    ("usage", r"(?:use )?{X} in a sentence"),
    (
        "usage",
        r"(?:(?:give|show)(?: me)? |make )?{WHAT_IS}(?:example )?(?:examples?|sentences?) (?:of|with|for|using) {X}",
    ),
    ("usage", r"{WHAT_IS}(?:idioms|phrases|phrasal verbs|expressions|patterns) (?:of|with|for|using) {X}"),
    ("usage", r"{WHAT_IS}(?:usage|past tense|past participle|plural|past form|comparative) of {X}"),
    ("usage", r"{X} (?:usage|examples|example sentences?|phrasal verbs?|idioms?|past tense|plural|grammar)"),
    ("usage", r"is {X} (?:(?:un)?countable|(?:in)?transitive|(?:in)?formal|separable)(?: or .+)?"),
    (
        "usage",
        r"is {X} an? (?:real )?(?:word|noun|verb|adjective|adverb)(?: or .+)?",
    ),
    ("correctness", r"is (?:it|this|that)(?: sentence| phrase)? {RIGHT}(?: to (?:say|write|use)|[:?,]) {X}"),
    ("correctness", r"{CAN} {WE} (?:say|write):? {X}"),
    ("correctness", r"(?:is|are) {X} {RIGHT}(?: or (?:not|{RIGHT}))?"),
    ("correctness", r"{X}[,.:?]? (?:- )?is (?:it|this|that) {RIGHT}"),
    ("correctness", r"(?:check|correct)(?: this| my sentence)?: {X}"),
    ("meaning", r"what(?: is|'s| are) {X}(?=\?)"),
]
_COMPILED = [(topic, re.compile(frame.format(**_PARTS) + r"\??", re.IGNORECASE)) for topic, frame in _QUESTIONS]
_LONGEST_QUESTION = 300  # characters
# Where the word that is asked for stands, unless the question says.
_GOES_BEFORE = ("adj", "verb", "article", "adv")


class Question(NamedTuple):
    topic: Topic
    asked: str


def tidy(typed: str) -> str:
    """With single spaces, one kind of apostrophe, and no single quotation marks around the whole."""
    text = " ".join(typed.split())
    if (found := _QUOTED.match(text)) and found["single"] and not text[found.end() :].strip("?.!"):
        text = _unquoted(found) + text[found.end() :]
    return _APOSTROPHE.sub("'", text)


def is_cql(text: str) -> bool:
    """Whether it has something that only CQL has. It may still be faulty."""
    return bool(_CQL.search(text))


def without_quotes(text: str) -> str:
    """With none around any of its parts."""
    return _QUOTED.sub(_unquoted, text)


def question_in(text: str) -> Question | None:
    """None unless the text asks about some words, as in *what does … mean?*"""
    if len(text) > _LONGEST_QUESTION:
        return None
    bare, mark = without_quotes(text), "?" * text.endswith("?")
    bare = _TRAILING.sub("", _POLITE.sub("", bare, count=1), count=1)
    for topic, frame in _COMPILED:
        if found := frame.fullmatch(bare + mark):
            return Question(topic, _asked(found.groupdict()))
    # Any other question that quotes one phrase is about that.
    quoted = [_unquoted(found) for found in _QUOTED.finditer(text) if _unquoted(found) != found[0]]
    if len(quoted) == 1 and re.match(r"\W*(?:wh\w+|how|is|can|do|does|should)\b", text, re.IGNORECASE):
        return Question("usage", quoted[0])
    return None


def _unquoted(found: re.Match[str]) -> str:
    is_clitic = found[0][0] in "'’" and _CLITIC.match(found["single"])  # as in a pattern: 's the boys'
    return found[0] if is_clitic else found["single"] or found["double"]


def _asked(parts: dict[str, str | None]) -> str:
    """The words, with a slot for the part of speech that a question asks for."""
    asked, slot, side = (parts["asked"] or "").strip(" :,"), (parts.get("slot") or "").lower(), parts.get("side")
    if not slot:
        return asked
    if side == "before" or (slot in _GOES_BEFORE and side != "after" and not parts.get("follows")):
        return f"[verb] (a/the) {asked}" if slot == "verb" else f"[{slot}] {asked}"
    return f"{asked} [{slot}]"
