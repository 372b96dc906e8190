"""Learning the moves: the parser follows its own choices, and a dynamic oracle says which would have been right.

The costs are those of Goldberg and Nivre (2013) for the arc-hybrid system.
"""

from typing import Any

import numpy as np

from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, kernel, pointer
from stringnet.text.parsing.transitions import (
    LABEL_COUNT,
    LEFT,
    RIGHT,
    SEEN,
    SHIFT,
    State,
    choose,
    choose_move,
    first_label,
    look,
    make,
)


@kernel
def learn(given: State, gradient: State, ends: Array, heads: Array, labels: Array, kept: Array, explore: bool) -> None:
    """Add to the `vectors` and `outputs` of `gradient`. Each row of `kept` is a dropout mask for the hidden layer."""
    state, change, following, step = pointer(given), pointer(gradient), 0, 0
    width, costs = state.width, change.scores
    for end in ends:
        depth = 0
        while depth or following < end:
            move, label = SHIFT, 0
            if depth:
                step += 1
                look(state, depth, following)
                mask = kept[step % len(kept)]
                for unit in range(width):
                    state.hidden[unit] *= mask[unit]
                    change.hidden[unit] = 0
                move = choose_move(state, depth, following == end)
                least = _fill_costs(state.stack, depth, following, end, heads, costs)
                right, best = 1e-9, -1
                for one in range(3):
                    if costs[one] == least:
                        right += state.scores[one]
                        best = one if best < 0 or state.scores[one] > state.scores[best] else best
                for one in range(3):
                    share = (state.scores[one] + 1e-9 * (one == best)) / right if costs[one] == least else 0.0
                    _back(state, change, one, state.scores[one] - share)
                if not explore:
                    move = best
                token, under = state.stack[depth - 1], state.stack[depth - 2] if depth > 1 else -1
                for one in range(LEFT, RIGHT + 1):
                    is_right = heads[token] == (following if one == LEFT else under)
                    if is_right or one == move:
                        chosen = choose(state, first_label(one), LABEL_COUNT)
                        label = chosen if one == move else label
                    if is_right:
                        for other in range(LABEL_COUNT):
                            output = first_label(one) + other
                            _back(state, change, output, state.scores[output] - (other == labels[token]))
                for unit in range(width):
                    change.hidden[unit] *= mask[unit] if state.hidden[unit] > 0 else np.float32(0)
                for place in range(SEEN):
                    if state.seen[place] >= 0:
                        row = state.seen[place] * width
                        for unit in range(width):
                            change.vectors[row + unit] += change.hidden[unit]
            depth, following = make(state, move, label, depth, following)
        following += 1


@helper
def _fill_costs(stack: Any, depth: int, following: int, end: int, heads: Array, costs: Any) -> Any:
    """How many right arcs each move puts out of reach. Returns the least."""
    top, under = stack[depth - 1], stack[depth - 2] if depth > 1 else -1
    orphans = 0
    for token in range(following, end):
        orphans += heads[token] == top
    costs[LEFT] = orphans + (heads[top] == under or heads[top] > following)
    costs[RIGHT] = orphans + (heads[top] >= following) if depth > 1 else np.inf
    # Of two ways to the same tree, the one that attaches first is taught, so that a probability means sureness.
    costs[SHIFT] = 0.5 if heads[top] == under and not orphans else 0
    for place in range(depth):
        costs[SHIFT] += (heads[stack[place]] == following) + (heads[following] == stack[place] and place < depth - 1)
    if following == end:
        costs[SHIFT] = np.inf
        costs[LEFT if depth > 1 else RIGHT] = np.inf
    return min(costs[SHIFT], costs[LEFT], costs[RIGHT])


@helper
def _back(state: Any, change: Any, output: int, error: float) -> None:
    if abs(error) > 1e-3:
        row, factor = output * state.width, np.float32(error)
        for unit in range(state.width):
            change.outputs[row + unit] += factor * state.hidden[unit]
        for unit in range(state.width):
            change.hidden[unit] += factor * state.outputs[row + unit]
