import random

import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp


@pytest.mark.parametrize("wrap", [nx.utils.create_py_random_state, lambda seed: seed])
@pytest.mark.parametrize("kind", [int, random.Random, np.random.RandomState, np.random.default_rng])
def test_every_seed_that_networkx_takes_or_hands_on(kind, wrap):
    def drawn(number):
        G = nsp.signed_bipartite_block_model([9], [9], [[0.3]], [[0.3]], seed=wrap(kind(number)))
        return list(G.edges(data="sign"))

    assert drawn(1) == drawn(1) != drawn(2)
