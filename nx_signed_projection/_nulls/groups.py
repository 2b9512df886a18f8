"""The groups that ``given=`` names, as a group for each tie."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._biadjacency import Biadjacency, Groups
from .._support.errors import InputError, UnknownNodeError, type_name, warn
from .._support.labels import attribute_text, require_attribute
from .._support.text import counted

ATTRIBUTE, CAMPS = "attribute", "camps"

_FORMS = "a node attribute, a mapping from node to group, a list of sets, or a Camps"
_NONE = -1


def with_groups(data: Biadjacency, given: Any) -> Biadjacency:
    """Groups that came as no attribute become one, so that a result says who was in which."""
    if given is None:
        return data
    source, label_of = _labels(given, data)
    name, spells = given, {}
    if source == ATTRIBUTE:
        spells = (data.spells or {}).get(given, {})
    else:
        name = "given_group"
        while any(name in own for own in data.nodes.values()):
            name += "_"
        nodes = {
            node: own if _is_missing(label_of.get(node)) else {**own, name: label_of[node]}
            for node, own in data.nodes.items()
        }
        data = replace(data, nodes=nodes)

    numbers: dict[Hashable, int] = {}
    of_node = np.array([_number(label_of.get(node), node, numbers) for node in data.nodes])
    of_tie, n_regrouped = of_node.astype(np.int32)[data.tie_rows], 0
    for node in filter(spells.__contains__, data.nodes):
        ties = slice(*data.matrix.indptr[data.row(node) :][:2])
        items = (data.items[column] for column in data.matrix.indices[ties].tolist())
        of_tie[ties] = [_number(spells[node].get(i, label_of[node]), node, numbers) for i in items]
        n_regrouped += np.unique(of_tie[ties]).size > 1

    if np.bincount(of_node[of_node != _NONE]).max(initial=0) < 2:
        raise InputError(
            "No two nodes are in the same one of the given groups. A group of one explains all of "
            "its own votes, so nothing could be linked. Give groups that nodes share, such as "
            "parties."
        )
    ungrouped = [node for node, own in zip(data.nodes, of_node, strict=True) if own == _NONE]
    if ungrouped:
        warn(
            f"The given groups leave out {counted(len(ungrouped), 'node')} of {len(data.nodes):,}, "
            f"such as {ungrouped[0]!r}. Each is a group of its own, and can be linked only to "
            "members of larger groups."
        )
    if source == CAMPS:
        warn(
            "Camps are found from votes, and each node is put in one whether it belongs or not. An "
            "outsider in a camp can then be linked to dozens of its members, with no tie behind "
            "that. Distrust a node with many links, or give recorded groups such as parties."
        )
    is_alone = of_tie == _NONE
    of_tie[is_alone] = len(numbers) + data.tie_rows[is_alone]
    record = {
        "given": name,
        "given_source": source,
        "n_groups": len(numbers),
        "n_ungrouped": len(ungrouped),
        "n_regrouped": int(n_regrouped),
    }
    return replace(data, groups=Groups(of_tie, record))


def _labels(given: Any, data: Biadjacency) -> tuple[str, Mapping[Hashable, Any]]:
    """Return the form in which the groups were given, and the nodes' labels."""
    if isinstance(given, Mapping) or type_name(given) == "pandas.Series":
        return "mapping", _known(given.items(), data)
    if hasattr(given, "communities"):  # Camps, which is defined in a later layer.
        return CAMPS, _known(_from_sets(given.communities()), data)
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return "sets", _known(_from_sets(given), data)
    if not isinstance(given, str | int) or isinstance(given, bool):
        raise InputError(f"given must be {_FORMS}, not {type_name(given)}.")
    if not any(data.nodes.values()):
        raise InputError(
            f"No node has the attribute {given!r}, nor any other. In Python, the groups can also "
            "be a mapping from node to group."
        )
    require_attribute(list(data.nodes.values()), given)
    return ATTRIBUTE, {node: own.get(given) for node, own in data.nodes.items()}


def _from_sets(sets: Iterable[Any]) -> Iterable[tuple[Hashable, int]]:
    for number, members in enumerate(sets):
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise InputError(
                f"given must be {_FORMS}, but it holds {members!r}, which is no set of nodes. If "
                "it lists each node's group, pass dict(zip(nodes, groups))."
            )
        for node in members:
            yield node, number


def _known(labelled: Iterable[tuple[Hashable, Any]], data: Biadjacency) -> dict[Hashable, Any]:
    label_of: dict[Hashable, Any] = {}
    for node, label in labelled:
        if not isinstance(node, Hashable) or node not in data.nodes:
            raise UnknownNodeError(
                f"given names {node!r}, which is not in the projected layer. It must name only "
                f"nodes, such as {next(iter(data.nodes))!r}. Pass pairs of node and group as "
                "a dict."
            )
        if node in label_of:
            raise InputError(f"Node {node!r} is in given more than once. Groups must not overlap.")
        label_of[node] = label
    return label_of


def _is_missing(label: Any) -> bool:
    return not (label if isinstance(label, str) else attribute_text(label))


def _number(label: Any, node: Hashable, numbers: dict[Hashable, int]) -> int:
    if _is_missing(label):
        return _NONE
    try:
        return numbers.setdefault(label, len(numbers))
    except TypeError:
        raise InputError(
            f"The group of node {node!r} is a {type_name(label)}. Give each node one group, named "
            "by a text or a number."
        ) from None
