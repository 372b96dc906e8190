"""How patterns are spelt for people: names with their capitals, and slots by names that queries accept."""

import pytest
from corpora import tokens

from stringnet.corpus.slot_names import CLASS_NAMES, TAG_NAMES, code_of
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.search.resolving import read_pattern
from stringnet.usage.pattern.wording import as_read
from stringnet.usage.results import shown


def test_a_word_has_the_capitals_that_it_has_in_the_pattern():
    sentences = [
        (2, "Then:av0 I:pnp saw:vvd:see the:at0 Green:np0 Hall:np0 .:pun"),
        (5, "The:at0 hall:nn1 was:vbd:be green:aj0 .:pun"),
        (3, "Halls:nn2:hall suit:vvb the:at0 NGOs:nn2:ngo and:cjc Danes:nn2:dane .:pun"),
        (3, "I:pnp left:vvd:leave .:pun"),
    ]
    net = mine_net(index_documents([[tokens(one) for n, one in sentences for _ in range(n)]]), Options(max_length=2))[0]
    for text in ("the Green Hall", "the hall was", "halls suit", "I left", "{NGO} and {Dane}", "Danes zebra"):
        grams = as_read(net, shown(read_pattern(net, text).grams))
        assert [one.spelling for one in grams] == text.replace("{", "").replace("}", "").split()


def test_each_name_stands_for_its_own_slot():
    for code, slot in (CLASS_NAMES | TAG_NAMES).items():
        assert code_of(slot.name, claws5=True) == code_of(code, claws5=True) == code


@pytest.mark.parametrize(
    "pair",
    "adjective=aj0 adverb=av0 particle=avp pronoun=pnp indefinite=pni determiner=dt0 wh-det=dtq preposition=prp"  # noqa: SIM905
    " subordinator=cjs number=crd".split(),
)
def test_a_released_name_keeps_its_meaning(pair):
    name, tag = pair.split("=")
    assert code_of(name, claws5=True) == tag
