"""What learners see in place of the codes of classes and CLAWS5 tags. Each name is unique, and queries accept it.

Where a class and one of its tags would both be called after the part of speech, the names say how they differ.
"""

from typing import NamedTuple


class SlotName(NamedTuple):
    name: str
    meaning: str
    examples: str


CLASS_NAMES = {
    "noun": SlotName("noun", "any noun or name", "table, children, Paris"),
    "verb": SlotName("verb", "any verb in any form, but no modal", "go, taken, is, has"),
    "modal": SlotName("modal", "a modal verb", "can, must, would"),
    "adj": SlotName("any-adjective", "any adjective, also with -er or -est", "warm, older, best"),
    "adv": SlotName("any-adverb", "any adverb", "slowly, up, how"),
    "pron": SlotName("any-pronoun", "any pronoun", "she, nothing, who, itself"),
    "det": SlotName("any-determiner", "any word like the, this or my before a noun", "the, these, which, our"),
    "prep": SlotName("any-preposition", "any preposition", "of, under, with"),
    "conj": SlotName("conjunction", "any conjunction", "and, because, that"),
    "num": SlotName("any-number", "any number", "three, 1850, second"),
    "interj": SlotName("any-interjection", "an interjection", "oh, yes, hello"),
    "part": SlotName("grammar-particle", "a grammatical particle", "to, not, 's"),
}

# Other tag sets have no class for modals.
OWN_CLASS_NAMES = CLASS_NAMES | {"verb": SlotName("verb", "any verb in any form", "")}

TAG_NAMES = {
    "nn1": SlotName("noun-sg", "singular noun", "table, idea"),
    "nn2": SlotName("noun-pl", "plural noun", "tables, children"),
    "nn0": SlotName("noun-sg-pl", "noun that is alike in singular and plural", "sheep, data"),
    "np0": SlotName("name", "proper noun", "Paris, Maria"),
    "vvb": SlotName("v-base", "verb in the present or the imperative", "they walk; walk!"),
    "vvi": SlotName("v-inf", "verb in the infinitive", "to walk, can walk"),
    "vvz": SlotName("v-s", "verb in the -s form", "walks, goes"),
    "vvd": SlotName("v-past", "verb in the past tense", "walked, went"),
    "vvn": SlotName("v-pp", "past participle", "has walked, has gone"),
    "vvg": SlotName("v-ing", "verb in the -ing form", "walking, going"),
    "vbb": SlotName("am-are", "be in the present, except is", "am, are, 're"),
    "vbi": SlotName("be-inf", "be in the infinitive", "to be"),
    "vbz": SlotName("is", "be in the -s form", "is, 's"),
    "vbd": SlotName("was-were", "be in the past tense", "was, were"),
    "vbn": SlotName("been", "past participle of be", "been"),
    "vbg": SlotName("being", "be in the -ing form", "being"),
    "vhb": SlotName("have-base", "have in the present", "they have, they've"),
    "vhi": SlotName("have-inf", "have in the infinitive", "to have"),
    "vhz": SlotName("has", "have in the -s form", "has, 's"),
    "vhd": SlotName("had-past", "have in the past tense", "she had, she'd"),
    "vhn": SlotName("had-pp", "past participle of have", "has had"),
    "vhg": SlotName("having", "have in the -ing form", "having"),
    "vdb": SlotName("do-base", "do in the present", "they do"),
    "vdi": SlotName("do-inf", "do in the infinitive", "to do"),
    "vdz": SlotName("does", "do in the -s form", "does"),
    "vdd": SlotName("did", "do in the past tense", "did"),
    "vdn": SlotName("done", "past participle of do", "done"),
    "vdg": SlotName("doing", "do in the -ing form", "doing"),
    "vm0": SlotName("modal-verb", "modal verb", "can, must, 'll"),
    "aj0": SlotName("plain-adjective", "adjective in its plain form", "warm, careful"),
    "ajc": SlotName("adj-er", "comparative adjective", "warmer, better"),
    "ajs": SlotName("adj-est", "superlative adjective", "warmest, best"),
    "av0": SlotName("plain-adverb", "adverb, but no particle or question word", "slowly, very, often"),
    "avp": SlotName("adverb-particle", "adverb particle", "give up, take off"),
    "avq": SlotName("wh-adverb", "question adverb", "when, how, why"),
    "pnp": SlotName("personal-pronoun", "personal pronoun", "I, them, ours"),
    "pni": SlotName("someone-nothing", "indefinite pronoun", "someone, nothing, one"),
    "pnq": SlotName("wh-pronoun", "question pronoun", "who, whoever"),
    "pnx": SlotName("oneself", "reflexive pronoun", "myself, themselves"),
    "ex0": SlotName("there", "there that introduces something", "there is"),
    "at0": SlotName("article", "article", "a, an, the, no"),
    "dt0": SlotName("this-some-all", "general determiner", "this, some, many"),
    "dtq": SlotName("which-what", "question determiner", "which, what, whose"),
    "dps": SlotName("one's", "possessive determiner", "my, her, their"),
    "prp": SlotName("preposition-not-of", "any preposition except of", "in, with, under"),
    "prf": SlotName("of", "the preposition of", "of"),
    "cjc": SlotName("and-or", "coordinating conjunction", "and, or, but"),
    "cjs": SlotName("because-if", "subordinating conjunction", "because, if, although"),
    "cjt": SlotName("that", "the conjunction that", "I know that it works"),
    "crd": SlotName("plain-number", "cardinal number", "three, 1850"),
    "ord": SlotName("ordinal", "ordinal number", "first, 21st, last"),
    "itj": SlotName("interjection", "interjection", "oh, yes"),
    "to0": SlotName("to", "to before an infinitive", "want to go"),
    "xx0": SlotName("not", "the negative", "not, n't"),
    "pos": SlotName("'s", "possessive ending", "Maria's, the boys'"),
}

NOUN_PHRASE = SlotName("noun-phrase", "a whole noun phrase", "it, the cost of living")
# In English, by what mostly fills it in the pattern.
PHRASE_NAMES = {
    "sb": SlotName("sb", "somebody: a whole noun phrase, mostly for a person", "her, the new teacher"),
    "sth": SlotName("sth", "something: a whole noun phrase, mostly for a thing", "it, all these factors"),
    "sb/sth": SlotName("sb/sth", "somebody or something: a whole noun phrase", "them, the government"),
}

_EARLIER_NAMES = {
    "adjective": "aj0",
    "adverb": "av0",
    "particle": "avp",
    "pronoun": "pnp",
    "indefinite": "pni",
    "determiner": "dt0",
    "wh-det": "dtq",
    "preposition": "prp",
    "subordinator": "cjs",
    "number": "crd",
}
TAG_OF_NAME = {slot.name: tag for tag, slot in TAG_NAMES.items()} | _EARLIER_NAMES
_CLASS_OF_NAME = {slot.name: word_class for word_class, slot in CLASS_NAMES.items()}


def code_of(name: str, claws5: bool) -> str:
    """The class, the tag or the noun phrase that a name stands for. Anything else comes back as it is."""
    if claws5 and name in PHRASE_NAMES:
        return NOUN_PHRASE.name
    return _CLASS_OF_NAME.get(name) or (TAG_OF_NAME.get(name, name) if claws5 else name)


def in_words(level: str, spelling: str, claws5: bool) -> str:
    """A gram in a short line of plain text: a word without braces, a class by its code, a CLAWS5 tag by its name."""
    if level not in ("tag", "class", "phrase"):
        return spelling
    return f"[{TAG_NAMES[spelling].name if claws5 and level == 'tag' else spelling}]"
