"""The training command. A large network learns from the treebanks and parses raw text; a fast one learns from both."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from random import Random

import numpy as np

from stringnet.errors import UserError
from stringnet.numeric.arrays import Array
from stringnet.numeric.model_file import Manifest, ModelFile
from stringnet.text.parsing.parser import FEATURES, Parser, Vocabulary
from stringnet.text.tagging.tagger import load_tagger
from stringnet.text.tagging.word_features import VECTOR_SCALE
from stringnet.text.tagsets.annotated import Annotated
from stringnet.text.tagsets.conversion import from_penn
from stringnet.text.training.parser.network import Network, Recipe
from stringnet.text.training.parser.recipients import recipients
from stringnet.text.training.parser.samples import Sample, gold_sample, parsed_sample, tree_variants, varied
from stringnet.text.training.treebanks import read_treebank
from stringnet.text.training.unlabelled import read_paragraphs

WORDS, LEMMAS = 30_000, 2_000
VARIANTS = 4  # of the treebanks, each with other faults in its tags
TEACHER = Recipe(width=160, spans=(1, 2, 4, 1, 2), hidden=224, epochs=14, dropout=0.2)
STUDENT = Recipe(width=64, spans=(1, 2, 4), hidden=64, epochs=12, dropout=0.03)
COMMAND = "python -m stringnet.text.training.parser"
CREDIT = (
    "The training splits of UD English EWT (Silveira et al. 2014 and UD contributors, CC BY-SA 4.0) and GUM (Amir "
    "Zeldes and the GUM annotators, CC BY 4.0); raw text parsed by a larger network; the tagger's word vectors."
)


def known_words(treebank: list[list[Annotated]]) -> tuple[Vocabulary, Array]:
    """The vocabulary, and the tagger's vector for each of its words, with a 1 added."""
    features = load_tagger().features
    tokens = (token for sentence in treebank for token in from_penn(sentence) if token.tag != "np0")
    lemmas = Counter(token.lemma.lower() for token in tokens if token.word_class in ("verb", "noun", "adj"))
    usage = np.pad(features.vectors[:WORDS] / np.float32(VECTOR_SCALE), ((1, 0), (0, 1)))
    usage[:, -1] = 1
    return Vocabulary(features.forms[:WORDS], [lemma for lemma, _ in lemmas.most_common(LEMMAS)]), usage


def fitted(
    recipe: Recipe, words: tuple[Vocabulary, Array], gold: list[Sample], silver: Sequence[Sample] = ()
) -> dict[str, Array]:
    """A parser's parameters. Each pass takes the next variant of the treebanks and the next part of the parsed text."""
    network, random = Network(recipe, *words), np.random.default_rng(0)
    for epoch in range(recipe.epochs):
        sample = gold[epoch % len(gold)] | silver[epoch % len(silver)] if silver else gold[epoch % len(gold)]
        batches = list(sample.batches(random))
        network.fit(batches, (epoch + np.arange(len(batches)) / len(batches)) / recipe.epochs)
        print(f"Width {recipe.width}, pass {epoch + 1} of {recipe.epochs}", file=sys.stderr, flush=True)
    return network.parameters()


def parsed_text(paths: list[Path], every: int, teacher: Parser) -> list[Sample]:
    """Every so many paragraphs, dealt out to the student's passes."""
    paragraphs = list(islice(read_paragraphs(paths), 0, None, every))
    parts = (load_tagger().tag(paragraphs[first :: STUDENT.epochs]) for first in range(STUDENT.epochs))
    samples = (parsed_sample((one for paragraph in part for one in paragraph), teacher) for part in parts)
    return [sample for sample in samples if len(sample.heads)]


def train(options: argparse.Namespace) -> None:
    for path in options.train + options.text:
        if not path.is_file():
            raise UserError(f"There is no file {path}.")
    if options.output.suffix != ".npz" or not options.output.parent.is_dir():
        raise UserError("Name a file that ends in .npz, in a folder that exists.")
    if min(options.every, options.epochs or 1) < 1:
        raise UserError("--every and --epochs must be whole numbers above 0.")
    treebank = [sentence for path in options.train for sentence, _ in read_treebank(path) if sentence]
    if not treebank or any([word.deprel for word in sentence].count("root") != 1 for sentence in treebank):
        raise UserError("Each sentence of the treebanks must have a tree with one root.")
    words, variants, random = known_words(treebank), list(map(tree_variants, treebank)), Random(0)
    gold = [gold_sample([varied(*one, random) for one in variants], words[0]) for _ in range(VARIANTS)]
    large, fast = (recipe._replace(epochs=options.epochs or recipe.epochs) for recipe in (TEACHER, STUDENT))
    silver = parsed_text(options.text, options.every, Parser(fitted(large, words, gold))) if options.text else []
    parameters = fitted(fast, words, gold, silver) | {"recipients": recipients(silver or gold, words[1])}
    ModelFile(options.output, Manifest(FEATURES, CREDIT, COMMAND), parameters).write()


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(COMMAND, description="Train the English parser.")
    parser.add_argument("output", type=Path, help="the model's file, which ends in .npz")
    parser.add_argument("--train", nargs="+", type=Path, required=True, help="CoNLL-U with Penn tags, plain or .xz")
    parser.add_argument("--text", nargs="+", type=Path, default=[], help="JSON Lines with a text field, or .xz")
    parser.add_argument("--every", type=int, default=1, help="the teacher parses every Nth paragraph (1)")
    parser.add_argument("--epochs", type=int, help="passes over the treebanks for each network")
    try:
        train(parser.parse_args(arguments))
    except UserError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
