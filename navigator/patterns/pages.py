"""The tabs on which a pattern is studied."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template import Context

from navigator.drawing import diagrams
from navigator.entry.entry import description
from navigator.examples.illustration import IllustratedParameters
from navigator.patterns import patterns
from navigator.shared import glossary
from navigator.shared.pages import page
from navigator.shared.parameters import Data, KeyParameters
from navigator.templatetags.navigator import plain
from stringnet.corpus.grams import CLASS, LEXEME, PHRASE
from stringnet.net.search.resolving import read_pattern
from stringnet.store.reading import OpenCorpus
from stringnet.usage.pattern.directions import DirectionList, LinkGroup
from stringnet.usage.pattern.links import pattern_summary
from stringnet.usage.pattern.places import checked
from stringnet.usage.pattern.slots import typical_fillers
from stringnet.usage.pattern.word_tree import SEPARATOR
from stringnet.usage.relations.phrasal_verbs import phrasal_verb_of
from stringnet.usage.results import MAX_LIMIT, Mention

_ORDER = ("children", "expansions", "parents", "contractions")
_EACH = 20
_EXAMPLES = 5
_FILLERS = 20
_RUNS = 12


class _TopParameters(KeyParameters, IllustratedParameters):
    pass


@page("pattern.html")
def pattern_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = _TopParameters.read(request.GET)
    part, typed = parameters.part(corpus), read_pattern(corpus.net, parameters.key)
    found = pattern_summary(part.confined_net, typed)
    given = {"key": found.key} | part.parameters
    context = {"found": found, "order": _ORDER} | _in_short(corpus, given)
    if found.frequency:
        examples = parameters.illustrator(corpus).several(typed.pattern, _EXAMPLES)
        context |= {"example": next(iter(examples), None), "examples": {"results": examples[1:], "pattern": found}}
    if found.frequency and corpus.net.lexicon.has_word(typed.pattern):
        context["described"] = description(corpus, part, typed.pattern, found.frequency)
        context["phrasal_verb"] = phrasal_verb_of(part, typed.pattern)
    if request.GET.get("slot"):
        given |= {name: request.GET.get(name, "") for name in ("slot", "level", "scope")}
        context |= _fillers(corpus, given, _FILLERS)
    return context


@page("links.html")
def links_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    """One direction in full, or in a drawer as the pattern's page shows it."""
    asked = patterns.LinkParameters.read(request.GET)
    if request.GET.get("inline"):
        context = _in_short(corpus, {"key": asked.key, "relation": asked.relation} | asked.part(corpus).parameters)
    else:
        parameters = patterns.DirectionParameters.read(request.GET)
        found = patterns.directions(corpus, parameters)
        context = {"around": found, "directions": _by_direction(found), "parameters": parameters}
    return context | {"direction": context["directions"][asked.relation]}


def _in_short(corpus: OpenCorpus, given: Data) -> Data:
    """The leading rows of each group, and as `runs` the leading fillers of each `[np]` and gap."""
    parameters = patterns.DirectionParameters.read(given, most=MAX_LIMIT, limit=MAX_LIMIT, each=_EACH)
    found = patterns.directions(corpus, parameters)
    runs = {
        slot: typical_fillers(parameters.net(corpus), read_pattern(corpus.net, parameters.key), slot, _RUNS)
        for slot, gram in enumerate(found.pattern.grams)
        if gram.level in ("phrase", "gap") and found.pattern.frequency and parameters.relation in (None, "children")
    }
    return {"around": found, "directions": _by_direction(found), "runs": runs}


def _by_direction(found: DirectionList) -> dict[str, Data]:
    """Each direction with its groups, and each group with its rows: all, the `leading` ones and the `others`."""
    rows = list(found.results)

    def with_rows(group: LinkGroup) -> Data:
        own = [row for row in rows if (row.relation, row.slot, row.side) == (group.relation, group.slot, group.side)]
        leading = [row for row in own if row.kind == "telling"]
        others = [row for row in own if row.kind not in ("telling", "repeat")]
        # The folded line has each word once, and slots only if the group has nothing else to show.
        words = {
            tuple(row.grams[at].spelling for at in row.new): row
            for row in others[::-1]
            if all(row.grams[at].level == "form" for at in row.new)
        }
        folded = [row for row in others if row in words.values()] or ([] if leading else others)
        return vars(group) | {"rows": own, "leading": leading, "others": folded}

    groups = {name: [with_rows(one) for one in found.groups if one.relation == name] for name in glossary.DIRECTIONS}
    return {
        name: words | {"groups": groups[name], "has_others": any(one["others"] for one in groups[name])}
        for name, words in glossary.DIRECTIONS.items()
    }


@page("fillers.html")
def fillers_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    return _fillers(corpus, request.GET, 90)


def _fillers(corpus: OpenCorpus, given: Mapping[str, Any], limit: int) -> Data:
    """A page starts with what fits the place as it is written, and with lexemes unless the place asks for a form."""
    asked = patterns.FillerParameters.read(given)
    typed = read_pattern(corpus.net, asked.key)
    gram = typed.grams[checked(typed.pattern, asked.slot)]
    level = "lexeme" if gram.level in (LEXEME, CLASS, PHRASE) and gram.word_class != "pron" else "form"
    parameters = patterns.FillerParameters.read(given, scope="written", level=level, limit=limit)
    found = patterns.fillers(corpus, parameters)
    place = found.pattern.grams[parameters.slot]
    levels = {"phrase": glossary.PHRASE_LEVELS, "gap": {}}.get(place.level, glossary.LEVELS)
    return {"fillers": found, "parameters": parameters, "place": place, "levels": levels}


@page("study/slots.html")
def slots_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = patterns.JointParameters.read(request.GET, limit=12)
    given = {"key": parameters.key, "open": parameters.open} | parameters.part(corpus).parameters
    unpaged = patterns.FrameParameters.read(given)
    return {
        "found": patterns.slots(corpus, unpaged),
        "joint": patterns.joint(corpus, parameters),
        "related": patterns.related(corpus, unpaged),
        "parameters": parameters,
        "dependencies": patterns.dependencies(corpus, unpaged),
    }


@page("study/tree.html")
def tree_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = patterns.TreeParameters.read(request.GET)
    found, side = patterns.tree(corpus, parameters), 1 if parameters.side == "after" else -1
    root = " ".join([_label(request, found.pattern), *found.path][::side])
    drawing, back = diagrams.tree(root, found.branches, side), SEPARATOR.join(found.path[:-1])
    return {"found": found, "parameters": parameters, "drawing": drawing, "back": back}


def _map(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = patterns.MapParameters.read(request.GET)
    found = patterns.hierarchy(corpus, parameters)
    shown = {node.key for node in found.nodes}
    opened = [key for key in parameters.open.split(SEPARATOR) if key in shown]
    toggled = {}  # for each node, the parameter `open` after a click on it
    for node in found.nodes:
        keys = [key for key in opened if key != node.key] if node.opened else [*opened, node.key]
        toggled[node.key] = SEPARATOR.join(keys[-patterns.MAX_OPENED :])
    labels = [_label(request, node) for node in found.nodes]
    return {"found": found, "drawing": diagrams.hierarchy(found, labels), "toggled": toggled}


map_page = page("study/map.html")(_map)


def map_file(request: HttpRequest, name: str) -> HttpResponse:
    response = page("study/map.svg")(_map)(request, name)
    response["Content-Type"] = "image/svg+xml; charset=utf-8"
    response["Content-Disposition"] = 'attachment; filename="map.svg"'
    return response


def _label(request: HttpRequest, pattern: Mention) -> str:
    return plain(Context({"request": request, **vars(request)["page_context"]}), pattern, braces=True)
