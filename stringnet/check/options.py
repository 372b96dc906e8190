"""The checker's public names. They are apart from the rest, which takes a second to import."""

SOURCES = ("lexbar", "edit", "miscollocations", "collorder", "nthu", "racai")
STRICTNESS = {"relaxed": 1.2, "normal": 0.0, "strict": -1.2}
"""What each level adds to the thresholds."""
KINDS = {
    "spelling": "Spelling",
    "capital": "Capital letter",
    "punctuation": "Punctuation",
    "determiner": "Article or determiner",
    "preposition": "Preposition",
    "noun-number": "Singular or plural",
    "agreement": "Subject and verb",
    "verb-form": "Verb form",
    "word-form": "Word form",
    "collocation": "Collocation",
    "wording": "Wording",
}
