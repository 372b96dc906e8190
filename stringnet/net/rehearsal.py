"""Run the kernels once on a toy corpus, so that they are compiled and cached before anyone waits for them."""

from stringnet.net import examples, linking
from stringnet.net.loaded import LoadedNet
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.resolving import read_query
from stringnet.net.search import rank
from stringnet.text.tagset import claws5_token


def rehearse() -> None:
    sentence = [claws5_token(word, tag, word) for word, tag in (("open", "vvb"), ("a", "at0"), ("door", "nn1"))]
    net, readings = mine_net(index_documents([[sentence] * 5]), Options())
    linking.link_range(net.lexicon, net.table, 0, len(net.table), readings)
    rehearse_queries(net, "open door")
    net.index.match([None])
    rank(net, read_query(net, "door"), sort="frequency")


def rehearse_queries(net: LoadedNet, typed: str) -> None:
    for row in rank(net, read_query(net, typed)).rows(slice(1)):
        pattern = net.table.pattern(row.number)
        starts = net.index.occurrences(pattern)
        for order in examples.ORDERS:
            examples.ordered(net.index, starts, starts + len(pattern), order, 0, slice(0, 1))
        examples.line(net.index, int(starts[0]), len(pattern))
        net.index.match([[pattern[0]], None])
