"""Each source alone proposes what its paper's system would."""

import pytest

from stringnet.check import ranker
from stringnet.check.batch import Batch, Proposals
from stringnet.check.features import featurise
from stringnet.check.options import SOURCES
from stringnet.check.rules import load_rules
from stringnet.check.segments import text_of
from stringnet.check.sources import miscollocations
from stringnet.check.sources.collorder import CollOrder
from stringnet.check.sources.miscollocations import Miscollocations
from stringnet.check.sources.pairs import Pair
from stringnet.errors import UserError
from stringnet.lexicon.orthography import joined
from stringnet.numeric.model_file import ModelMismatchError
from stringnet.numeric.trees import log_odds


def proposals(checker, text, source, rules=None):
    """Each wording that the source offers, with its candidate."""
    batch = Batch(text_of(text).segments, checker.words)
    words = [token.word for token in batch.tokens]
    (first, last), found = batch.bounds[0], checker.propose(batch, [source], rules).candidates
    return {
        joined([*words[first : one.edit.start], *one.edit.words, *words[one.edit.end : last]]): one for one in found
    }


@pytest.mark.parametrize(
    ("source", "wrong", "right"),
    [
        ("lexbar", "We rely in the bus.", "We rely on the bus."),
        ("lexbar", "We rely the bus.", "We rely on the bus."),
        ("lexbar", "We mention on the bus.", "We mention the bus."),
        ("lexbar", "We enjoy to juggle.", "We enjoy juggling."),  # a verb that the corpus lacks
        ("edit", "We take great pride to sing.", "We take great pride in singing."),
        ("edit", "We want singing.", "We want to sing."),
        ("edit", "We mention of the bus.", "We mention the bus."),
        ("miscollocations", "They answered the puzzle.", "They solved the puzzle."),
        ("collorder", "We like the brilliant light.", "We like the bright light."),
        ("nthu", "We rely on bus.", "We rely on the bus."),
        ("nthu", "We rely at the bus.", "We rely on the bus."),
        ("nthu", "We rely the bus.", "We rely on the bus."),
        ("racai", "We mention the wether.", "We mention the weather."),
        ("racai", "We mention themap.", "We mention the map."),
        ("racai", "We mentions the map.", "We mention the map."),
    ],
)
def test_a_source_alone(toy, source, wrong, right):
    assert proposals(toy, wrong, source)[right].sources == {source}


def test_antonyms_are_not_offered(toy):
    choices = CollOrder(toy.pairs).choices(Pair("adjective-noun", "dull", "light"))
    assert [choice.lemma for choice in choices] == ["dim"]


def test_the_objects_of_speaking_verbs_are_counted_and_checked(toy):
    assert toy.pairs.observed_and_expected(Pair("verb-object", "tell", "joke"))[0] == 4 * 5 * 2
    assert "They told a joke." in proposals(toy, "They said a joke.", "miscollocations")
    assert "They solved the puzzle." in proposals(toy, "They did the puzzle.", "miscollocations")


def test_slots_pass_a_word_that_the_corpus_lacks(toy):
    assert toy.check("We enjoy juggling.").findings == []


def test_any_combination_of_the_papers_features_ranks(toy):
    source, pair = Miscollocations(toy.pairs), Pair("verb-object", "answer", "puzzle")
    alone = [source.ranked(pair, [name])[0].measures["bayes"] for name in ("mi", "similarity", "shared")]
    best = source.ranked(pair, ["mi", "similarity", "shared"])[0]
    assert best.lemma == "solve"
    assert best.measures["bayes"] <= sum(alone) + 1e-9


def test_the_ranker_refuses_a_measure_that_it_was_not_fitted_on(toy):
    batch = Batch(text_of("We mention the wether.").segments, toy.words)
    place = batch.words.index("wether")
    candidate = Proposals(batch).add(place, place + 1, ["weather"], "capital", capitals_share=1)
    with pytest.raises(ModelMismatchError, match=r"Only in the code: \['capitals_share'\]"):
        log_odds(ranker.shipped(), featurise(toy.models, toy.words, batch, [candidate]).features)


def test_the_sources_of_collocations_refuse_other_features(toy, monkeypatch):
    pair, source = Pair("adjective-noun", "dull", "light"), CollOrder(toy.pairs)
    choices = source.choices(pair)
    choices[0].measures["odds"] = choices[0].measures.pop("ratio")
    monkeypatch.setattr(source, "choices", lambda _: choices)
    with pytest.raises(ModelMismatchError, match=r"ratio.*odds"):
        source.ranked(pair)
    monkeypatch.delitem(miscollocations.LEVELS, "share")
    with pytest.raises(ModelMismatchError, match="share"):
        Miscollocations(toy.pairs).ranked(Pair("verb-object", "answer", "puzzle"))


@pytest.mark.parametrize("source", SOURCES)
def test_only_keeps_the_others_out(toy, source):
    findings = toy.check("we rely of the bus and enjoy to sing, and they answered the puzle.", [source]).findings
    assert {name for one in findings for fix in one.suggestions for name in fix.change.sources} <= {source}
    assert any(one.kind == "spelling" for one in findings) == (source == "racai")


@pytest.mark.parametrize("rule", load_rules().all, ids=lambda rule: rule.name)
def test_a_shipped_rule_mends_its_example(toy, rule):
    assert proposals(toy, rule.wrong, "racai", load_rules())[rule.right].trust
    assert not any(one.trust for one in proposals(toy, rule.right, "racai", load_rules()).values())


def test_every_rule_can_be_switched_off(toy, tmp_path):
    path, rules = tmp_path / "rules.toml", load_rules().all
    path.write_text("".join(f'[[rule]]\nname = "{rule.name}"\ntrust = "off"\n' for rule in rules))
    assert not any(one.trust for one in proposals(toy, rules[0].wrong, "racai", load_rules(path)).values())


OWN = """
[[rule]]
find = "{utilize}"
replace = ["{use}", "{make} use of"]
message = "Plainer is better."
[[rule]]
name = "capital-i"
trust = "off"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teacher_adds_a_rule_and_switches_one_off(toy, tmp_path, encoding):
    path, text = tmp_path / "rules.toml", "Today we utilized the map."
    assert toy.check(text, ["racai"], path).findings == []
    path.write_text(OWN, encoding, newline="\r\n")
    (finding,) = toy.check(text, ["racai"], path).findings
    assert (finding.message, {one.text for one in finding.suggestions}) == (
        "Plainer is better.",
        {"used", "made use of"},
    )
    assert "capital-i" not in [rule.name for rule in load_rules(path).all]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("[[rule]\n", "line 1"),
        ("find = 'a'", r"\[\[rule\]\]"),
        ("[[rule]]\nname = 'x'\nfind = 'a'", "Rule x: it needs both"),
        ("[[rule]]\nname = 'capital-j'\ntrust = 'off'", "no rule capital-j to switch off"),
        ("[[rule]]\nfnd = 'a'", "no field fnd"),
        ("[[rule]]\nfind = '[nouns]'\nreplace = 'b'", "no tag or word class"),
        ("[[rule]]\nfind = 'a'\nreplace = '$2'", "must name a word"),
        ("[[rule]]\nfind = 'a'\nreplace = 3", "quotation marks"),
        ("[[rule]]\nfind = 'a'\nreplace = 'b'\ntrust = 'maybe'", "trust must be one of"),
        ("[[rule]]\nfind = 'a a a a a a a a a'\nreplace = 'b'", "at most 8"),
        pytest.param("#" * 2**21, "more than", id="large"),
    ],
)
def test_a_bad_rule_is_named(tmp_path, source, cause):
    (tmp_path / "rules.toml").write_text(source)
    with pytest.raises(UserError, match=cause):
        load_rules(tmp_path / "rules.toml")
