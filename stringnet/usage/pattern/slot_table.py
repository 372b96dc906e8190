"""The classes and tags that a corpus's slots can have, for its help page."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import FORM, TAG
from stringnet.corpus.slot_names import CLASS_NAMES, OWN_CLASS_NAMES, TAG_NAMES
from stringnet.net.loaded import LoadedNet
from stringnet.text.tagsets.claws5 import CLASS_TAGS


class TagRow(NamedTuple):
    code: str
    name: str
    meaning: str
    examples: str


@dataclass
class ClassRow:
    code: str
    name: str
    meaning: str
    examples: str
    tags: list[TagRow]


def slot_table(net: LoadedNet | None) -> list[ClassRow]:
    """Each class with its tags: those of CLAWS5, or a corpus's own with their commonest words."""
    if net is None or net.claws5:
        return [
            ClassRow(name, *slot, [TagRow(tag, *TAG_NAMES[tag]) for tag in CLASS_TAGS[name]])
            for name, slot in CLASS_NAMES.items()
        ]
    lexicon = net.lexicon
    classes: dict[str, ClassRow] = {}
    for number in np.flatnonzero(lexicon.level[: lexicon.phrase] >= TAG)[1:].tolist():
        gram = lexicon.gram(number)
        forms = lexicon.type_grams[lexicon.types_of(number)[:8], FORM].tolist()
        examples = ", ".join(list(dict.fromkeys(lexicon.spelling[form] for form in forms))[:4])
        row = classes.setdefault(gram.word_class, ClassRow(gram.word_class, *OWN_CLASS_NAMES[gram.word_class], []))
        if gram.level == TAG:
            row.tags.append(TagRow(gram.spelling, gram.text[1:-1], "", examples))
        else:
            row.examples = examples
    return [classes[name] for name in CLASS_NAMES if name in classes]
