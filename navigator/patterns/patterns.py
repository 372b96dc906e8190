"""What can be asked about one pattern. The docstrings of these functions describe their routes."""

from navigator.shared.parameters import MAX_OFFSET, KeyParameters, Paging, choice, typed_text, whole_number
from navigator.subcorpora.parameters import SubcorpusParameters
from stringnet.corpus.grams import LEVEL_NAMES
from stringnet.errors import UserError
from stringnet.net.linking.linker import RELATIONS
from stringnet.net.search.resolving import Typed, read_pattern
from stringnet.store.reading import OpenCorpus
from stringnet.usage.pattern.dependencies import DependencyList, dependency_list
from stringnet.usage.pattern.directions import SIDES, DirectionList, Wanted, direction_list
from stringnet.usage.pattern.hierarchy import Map, map_of
from stringnet.usage.pattern.joint import Frame, JointList, joint_list, open_frame
from stringnet.usage.pattern.links import LinkList, PatternDetail, link_list, pattern_detail
from stringnet.usage.pattern.related import RelatedList, related_list
from stringnet.usage.pattern.slots import FillerList, SlotList, filler_list, slot_list
from stringnet.usage.pattern.word_tree import SEPARATOR, Tree, path_of, word_tree

DEFAULT_LINKS = 1000
MAX_OPENED = 12


class PatternParameters(KeyParameters, SubcorpusParameters):
    limit: int = whole_number(0, None, "Links of each relation.", default=DEFAULT_LINKS)


class PagedKeyParameters(KeyParameters, SubcorpusParameters, Paging):
    pass


class LinkParameters(PagedKeyParameters):
    relation: str = choice(RELATIONS)


class DirectionParameters(PagedKeyParameters):
    relation: str | None = choice(RELATIONS, "By default all four.", required=False)
    slot: int | None = whole_number(0, None, "Only the children that narrow this place.", required=False)
    side: str | None = choice(SIDES, "Only the expansions on this side.", required=False)
    each: int | None = whole_number(
        0, MAX_OFFSET, "Of each group, at most so many telling patterns and so many others.", required=False
    )


class FillerParameters(PagedKeyParameters):
    slot: int = whole_number(0, None, "Counted from 0.")
    level: str = choice(LEVEL_NAMES, "How the fillers are grouped.", default="form")
    scope: str = choice(
        ["any", "written"], "Any word, or what fits the slot as it is written; for a word, its class.", default="any"
    )


class FrameParameters(PagedKeyParameters):
    open: str = typed_text(
        "Places to open, from 0, as in `2,3`. By default its slots, or its last content word.", required=False
    )


class JointParameters(FrameParameters):
    sort: str = choice(["frequency", "attraction"], default="frequency")


class MapParameters(KeyParameters, SubcorpusParameters):
    open: str = typed_text(f"Up to {MAX_OPENED} keys to grow the map from, with tabs between them.", required=False)


class TreeParameters(KeyParameters, SubcorpusParameters):
    side: str = choice(["after", "before"], default="after")
    path: str = typed_text("The branch to start from: its words outwards, with tabs between them.", required=False)


def pattern(corpus: OpenCorpus, parameters: PatternParameters) -> PatternDetail:
    return pattern_detail(parameters.net(corpus), corpus.links, _typed(corpus, parameters), parameters.limit)


def links(corpus: OpenCorpus, parameters: LinkParameters) -> LinkList:
    return link_list(
        parameters.net(corpus), corpus.links, _typed(corpus, parameters), parameters.relation, parameters.page
    )


def directions(corpus: OpenCorpus, parameters: DirectionParameters) -> DirectionList:
    """Its links, or its nearest members, and its neighbours: by slot or by side, with the telling ones first."""
    relations = [parameters.relation] if parameters.relation else RELATIONS
    wanted = Wanted(relations, parameters.slot, parameters.side, parameters.each)
    return direction_list(parameters.net(corpus), corpus.links, _typed(corpus, parameters), wanted, parameters.page)


def fillers(corpus: OpenCorpus, parameters: FillerParameters) -> FillerList:
    """`[np]` has whole phrases at the level `form`, and their heads at the others. A gap has runs of tokens."""
    typed, level, as_written = (
        _typed(corpus, parameters),
        LEVEL_NAMES.index(parameters.level),
        parameters.scope != "any",
    )
    return filler_list(parameters.net(corpus), typed, parameters.slot, level, parameters.page, as_written=as_written)


def slots(corpus: OpenCorpus, parameters: PagedKeyParameters) -> SlotList:
    """Each place in turn is opened to any word, and its fillers are counted by lexeme."""
    return slot_list(parameters.net(corpus), _typed(corpus, parameters), parameters.page)


def joint(corpus: OpenCorpus, parameters: JointParameters) -> JointList:
    """The lexemes that fill several slots at once."""
    by_attraction = parameters.sort == "attraction"
    return joint_list(parameters.net(corpus), _frame(corpus, parameters), parameters.page, by_attraction=by_attraction)


def related(corpus: OpenCorpus, parameters: FrameParameters) -> RelatedList:
    """Other patterns that host the fillers of the chosen slots."""
    return related_list(parameters.net(corpus), _frame(corpus, parameters), parameters.page)


def dependencies(corpus: OpenCorpus, parameters: PagedKeyParameters) -> DependencyList:
    """Pairs of slots in which the tag or form of one predicts that of the other, the strongest first."""
    return dependency_list(parameters.net(corpus), _typed(corpus, parameters), parameters.page)


def hierarchy(corpus: OpenCorpus, parameters: MapParameters) -> Map:
    """A pattern that is not in the net is joined to it through its nearest members and its neighbours."""
    typed, keys = _typed(corpus, parameters), dict.fromkeys(filter(None, parameters.open.split(SEPARATOR)))
    if len(keys) > MAX_OPENED:
        raise UserError(f"A map can have {MAX_OPENED} opened patterns. Close one, or start a new map from there.")
    return map_of(parameters.net(corpus), corpus.links, typed, [read_pattern(corpus.net, key).pattern for key in keys])


def tree(corpus: OpenCorpus, parameters: TreeParameters) -> Tree:
    return word_tree(parameters.net(corpus), _typed(corpus, parameters), parameters.side, path_of(parameters.path))


def _typed(corpus: OpenCorpus, parameters: KeyParameters) -> Typed:
    return read_pattern(corpus.net, parameters.key)


def _frame(corpus: OpenCorpus, parameters: FrameParameters) -> Frame:
    typed = _typed(corpus, parameters)
    places, given = list(map(str, range(len(typed.pattern)))), parameters.open.replace(",", " ").split()
    if not set(given) <= set(places):
        raise UserError(f"The parameter “open” takes numbers from 0 to {places[-1]}, with commas between them.")
    return open_frame(corpus.net, typed, map(int, given))
