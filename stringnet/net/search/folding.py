"""Fold ranked patterns into rows, so that a phrase has one row and a row has one phrase."""

from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import LEXEME, MAX_LENGTH
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.printability import CERTAIN, CONCEIVABLE, PRINTABLE
from stringnet.net.ranking.roles import ARTICLES, PREPOSITIONS, ROLE, VERBS, among, role_bits
from stringnet.net.search.coverage import Coverage
from stringnet.net.search.families import Outlines
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, kernel

_OWNERS = 4  # patterns that one occurrence remembers
# A longer phrase takes the row of a shorter one with this share of its occurrences; the second if WordNet lists that.
_OUTGROWN, _OUTGROWN_IF_LISTED = 0.55, 0.75
_COMPLETED = 0.4  # likewise, if it only adds an article, a preposition or *to*
_NOTHING, _AN_ARTICLE, _COMPLEMENT, _A_PHRASE = range(4)
_FREE = (PRINTABLE + CERTAIN) / 2  # the score below which a combination may join a like one
_ALIKE = 0.55  # the cosine of two words' vectors
_TOO_COMMON = 5e-4  # of all words. Such words are all alike by their vectors, and each makes phrases of its own
_SIBLING_ROWS = 200
# Any clause puts these around a phrase: `to look after` and `look after it` say no more than `look after`.
_IDLE = role_bits(*ARTICLES, "be", "and")
_MOSTLY_IDLE = _IDLE | role_bits("personal", "pron", "det", "possessive", "auxiliary", "modal", "conj")
_TELLING_SLOTS = role_bits("-ing", "reflexive", "to", "wh")
_ARTICLE, _PREPOSITION = role_bits(*ARTICLES), role_bits(*PREPOSITIONS)
_COMPLEMENTS = _PREPOSITION | role_bits("to")
_LINKS, _ANY_COMPLEMENT = _PREPOSITION | role_bits("to", "particle"), role_bits("personal", *VERBS)
_ADVERBS = role_bits("adv", "particle")
_TO, _THAT, _DETERMINER = ROLE["to"], ROLE["that"], ROLE["det"]


def fold_by_cover(coverage: Coverage) -> Array:
    """For patterns in order of rank, the index of the head that each goes under; a head has its own.

    A pattern goes under a better one when over half of its occurrences are covered already.
    """
    size = len(coverage.starts)
    heads, owners = np.empty(size, np.int32), np.full(len(coverage.positions), -1, np.int32)
    _fold_by_cover(coverage, owners, np.zeros(size, np.int32), heads)
    return heads


class _Patterns(NamedTuple):
    """With a row for each pattern that was judged."""

    scores: Array
    is_listed: Array
    parts: Array
    roles: Array
    is_word: Array
    is_content: Array
    vector_rows: Array
    """0 for a word that has no likes."""
    vectors: Array


def fold_by_meaning(
    net: LoadedNet, coverage: Coverage, wordings: Array, laid: Outlines, scores: Array, is_listed: Array
) -> Array:
    """Like `fold_by_cover`, with exceptions. The first patterns were judged, and have outlines, scores and listings.

    `wordings` has the index of the earlier pattern that each is another wording of, and so goes with, or its own. A
    covered pattern keeps its row if it is a phrase in its own right, and takes over the row of a head whose occurrences
    are mostly its own. A free combination joins the row of one that differs from it by a like word.
    """
    lexicon, size = net.whole.lexicon, len(wordings)
    is_word = (lexicon.level.take(laid.grams) <= LEXEME) & (laid.grams > 0)
    follows_a_verb = among(np.roll(laid.roles, 1, axis=1), *VERBS, "phrase", "personal")
    has_likes = ~(among(laid.roles, "adv", "particle") & follows_a_verb)
    lexemes = np.maximum(lexicon.frequency.take(laid.grams), lexicon.frequency.take(lexicon.usual[laid.grams, LEXEME]))
    has_likes &= lexemes < max(_TOO_COMMON * lexicon.words, 1000)
    vector_rows = net.background.vector_row.take(laid.grams) * has_likes
    content = lexicon.content.take(laid.grams)
    patterns = _Patterns(
        scores, is_listed, laid.parts, laid.roles, is_word, content, vector_rows, net.background.vectors
    )
    votes, voted, leaders = np.zeros((3, size), np.int32)
    heads, owners = wordings.astype(np.int32), np.full((len(coverage.positions), _OWNERS), -1, np.int32)
    _fold_by_meaning(coverage, patterns, owners, votes, voted, leaders, heads)
    return heads


@kernel
def _fold_by_cover(coverage: Coverage, owners: Array, votes: Array, heads: Array) -> None:
    for pattern in range(len(heads)):
        own = coverage.rows[coverage.starts[pattern] : coverage.ends[pattern]]
        covered, head = 0, pattern
        for row in own:
            if owners[row] >= 0:
                covered += 1
                votes[owners[row]] += 1
                if votes[owners[row]] > votes[head]:
                    head = owners[row]
        heads[pattern] = head if 2 * covered > len(own) else pattern
        for row in own:
            if owners[row] >= 0:
                votes[owners[row]] = 0
            elif heads[pattern] == pattern:
                owners[row] = pattern


@kernel
def _fold_by_meaning(
    coverage: Coverage, patterns: _Patterns, owners: Array, votes: Array, voted: Array, leaders: Array, heads: Array
) -> None:
    """The owners of an occurrence are the heads that cover it, with their judged wordings and their like words."""
    count, judged = 0, len(patterns.scores)
    for pattern in range(len(heads)):
        own = coverage.rows[coverage.starts[pattern] : coverage.ends[pattern]]
        if heads[pattern] != pattern:
            owns = pattern < judged and heads[heads[pattern]] == heads[pattern]
            heads[pattern] = heads[heads[pattern]]
        else:
            cover, outgrown = _cover(coverage, patterns, np.int64(pattern), owners, votes, voted, heads)
            owns = cover < 0
            if cover >= 0:
                heads[pattern] = heads[cover]
            elif outgrown >= 0:
                for earlier in range(pattern):
                    heads[earlier] = pattern if heads[earlier] == outgrown else heads[earlier]
                for place in range(count):
                    leaders[place] = pattern if leaders[place] == outgrown else leaders[place]
            elif pattern < judged:
                for leader in leaders[: min(count, _SIBLING_ROWS)]:
                    if _are_siblings(patterns, np.int64(pattern), np.int64(leader)):
                        heads[pattern] = leader
                        break
                leaders[count] = pattern
                count += heads[pattern] == pattern
        for row in own[: len(own) * owns]:
            place = 0
            while place < _OWNERS - 1 and owners[row, place] >= 0:
                place += 1
            owners[row, place] = pattern


@helper
def _cover(
    coverage: Coverage, patterns: _Patterns, pattern: int, owners: Array, votes: Array, voted: Array, heads: Array
) -> tuple[int, int]:
    """The owner that it goes under, and the head whose row it would otherwise take over. Either may be -1."""
    own = coverage.rows[coverage.starts[pattern] : coverage.ends[pattern]]
    score = patterns.scores[pattern] if pattern < len(patterns.scores) else -np.inf
    covered = distinct = most = 0
    for row in own:
        covered += owners[row, 0] >= 0
        for owner in owners[row]:
            if owner < 0:
                break
            voted[distinct] = owner
            distinct += votes[owner] == 0
            votes[owner] += 1
            most = max(most, votes[owner])
    # A phrase needs one owner to claim it. For anything less, several may do so together.
    if score >= PRINTABLE:
        most = int(len(own) * (2 * _OUTGROWN_IF_LISTED if patterns.is_listed[pattern] else 1))
    cover, closest, outgrown = -1, 0.0, -1
    for owner in voted[:distinct]:
        shared, size = votes[owner], coverage.ends[owner] - coverage.starts[owner]
        votes[owner] = 0
        if 2 * covered <= len(own) or 2 * shared <= most:
            continue
        added = _added(patterns, pattern, np.int64(owner)) if score >= CONCEIVABLE else _NOTHING
        if added != _NOTHING and heads[owner] == owner:
            least = (
                _COMPLETED if added != _A_PHRASE else _OUTGROWN_IF_LISTED if patterns.is_listed[owner] else _OUTGROWN
            )
            if shared >= least * size and score >= min(PRINTABLE, patterns.scores[owner] - 1):
                outgrown = owner
                continue
        if added != _A_PHRASE:
            closeness = np.float64(shared) ** 3 / size  # of two owners that cover it alike, the smaller is the closer
            cover, closest = (owner, closeness) if closeness > closest else (cover, closest)
    return cover, outgrown


@helper
def _added(patterns: _Patterns, pattern: int, other: int) -> int:
    """The most that the parts come to which it has and the other lacks."""
    score, roles, added, content = patterns.scores[pattern], patterns.roles[pattern], _NOTHING, 0
    new, first, last = 0, MAX_LENGTH, 0  # the slots of its new parts, as bits; the first and last words in common
    for slot in range(MAX_LENGTH):
        part, own, theirs = patterns.parts[pattern, slot], 0, 0
        for place in range(MAX_LENGTH):
            own += place <= slot and patterns.parts[pattern, place] == part
            theirs += patterns.parts[other, place] == part
        if part != 0 and own > theirs:
            new |= 1 << slot
        elif part > 0:
            first, last = min(first, slot), slot
            content += patterns.is_content[pattern, slot] and not _ADVERBS >> roles[slot] & 1
    for slot in range(MAX_LENGTH):
        role, is_word = roles[slot], patterns.is_word[pattern, slot]
        if not new >> slot & 1 or (role == _TO and slot == 0):
            continue
        if slot > last and role == _THAT and content > 1:
            tells = False  # a clause can follow any such phrase in place of its object
        elif first < slot < last:
            tells = score >= CERTAIN and is_word and (patterns.is_content[pattern, slot] or role == _DETERMINER)
        elif is_word and slot > last and _LINKS >> roles[slot - 1] & 1 and _ANY_COMPLEMENT >> role & 1:
            tells = score >= CERTAIN  # `go for it`, but not `look at it` or `want to know`
        elif is_word:
            tells = not (_IDLE if score >= PRINTABLE else _MOSTLY_IDLE) >> role & 1
        else:
            tells = _TELLING_SLOTS >> role & 1 == 1
        if tells:
            # `bear witness to` is `bear witness` in full, but `come up with` is not `come up`.
            completes = slot > last and content > 1 and _COMPLEMENTS >> role & 1
            added = _COMPLEMENT if completes and added < _COMPLEMENT else _A_PHRASE
        elif slot < first and is_word and _ARTICLE >> role & 1:
            added = max(added, _AN_ARTICLE)
    return added


@helper
def _are_siblings(patterns: _Patterns, pattern: int, other: int) -> bool:
    """Whether they differ in just one place, in which they are alike."""
    place, content = -1, 0
    for slot in range(MAX_LENGTH):
        if patterns.parts[pattern, slot] == patterns.parts[other, slot]:
            content += patterns.is_content[pattern, slot]
        elif place >= 0:
            return False
        else:
            place = slot
    if place < 0 or patterns.roles[pattern, place] != patterns.roles[other, place]:
        return False
    if _PREPOSITION >> patterns.roles[pattern, place] & 1:
        # `with the naked eye` is one phrase with `to the naked eye`, as `in time` is not with `on time`.
        return content > 1 and patterns.scores[pattern] < CERTAIN
    first = patterns.vectors[patterns.vector_rows[pattern, place]]
    second = patterns.vectors[patterns.vector_rows[other, place]]
    cosine = 0.0
    for dimension in range(len(first) if patterns.scores[other] < CERTAIN and patterns.scores[pattern] < _FREE else 0):
        cosine += first[dimension] * second[dimension]
    return cosine >= _ALIKE
