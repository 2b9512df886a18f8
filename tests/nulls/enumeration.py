"""Every matrix that a null's constraints allow, by brute force."""

import itertools

import numpy as np


def margins(B, scheme, null):
    """What a null keeps, for one matrix or a stack of them."""
    states = np.stack([B == 1, B == -1], axis=-1)
    kept = {"global": [(-3, -2)], "item": [-3], "local": [-3, -2]}[null]
    parts = [states.sum(axis) for axis in kept] + [B != 0] * (scheme == "zero-deflated")
    return np.concatenate([part.reshape(*B.shape[:-2], -1) for part in parts], axis=-1)


def all_like(B, scheme, null):
    if scheme == "zero-deflated":
        options = [(1, -1) if cell else (0,) for cell in B.ravel()]
    else:
        options = [(1, -1, 0)] * B.size
    stack = np.array(list(itertools.product(*options)), dtype=np.int8).reshape(-1, *B.shape)
    return stack[(margins(stack, scheme, null) == margins(B, scheme, null)).all(axis=-1)]
