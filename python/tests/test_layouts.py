"""`draw` chooses a layout, and `like` keeps an earlier one."""

import lsqt
import networkx


def ring_of_cliques():
    return networkx.ring_of_cliques(6, 6)


def test_draw_closes_a_ring_that_bundle_cuts_open():
    graph = ring_of_cliques()
    assert lsqt.draw(graph).stats["shortcuts"] == 1
    assert lsqt.bundle(graph).stats["shortcuts"] == 0


def test_like_takes_a_drawing_or_a_file(tmp_path):
    graph = ring_of_cliques()
    earlier = lsqt.draw(graph)
    earlier.save(tmp_path / "earlier.json")
    graph.add_edge(0, 99)
    for like in (earlier, tmp_path / "earlier.json"):
        positions = dict(lsqt.draw(graph, like=like).positions)
        del positions[99]
        assert positions == earlier.positions
