"""`methods_text`: the page's methods paragraph, without the page."""

from typing import Any

from .._camps.result import Camps, checked_camps
from .._changes.result import Changes
from .._support.errors import InputError, type_name
from .._support.other_libraries import as_networkx
from .given_links import given_links, is_validated_projection
from .methods import methods

__all__ = ["methods_text"]


def methods_text(
    projection: Any = None, camps: Camps | None = None, changes: Changes | None = None
) -> str:
    """Return a paragraph for a paper's methods section, from the settings that results record.

    It is the paragraph of `write_report`'s page, and describes only the results that you pass.

    Parameters
    ----------
    projection : networkx.Graph or ProjectionLinks, optional
        A validated projection. It does not hold the votes, so if it is passed alone, its links
        are counted as they stand. With `camps` or `changes`, it is run again as a check.
    camps : Camps, optional
        From `find_camps`.
    changes : Changes, optional
        From `find_changes`.

    Returns
    -------
    str

    Raises
    ------
    InputError
        If no result is given, or the results come from different data.

    Warns
    -----
    SignedProjectionWarning
        If the check finds that `projection` was edited. The paragraph then says so.

    Examples
    --------
    >>> import nx_signed_projection as nsp
    >>> P = nsp.signed_bipartite_projection(nsp.example_assembly())
    >>> "We tested 1,770 pairs" in nsp.methods_text(P)
    True
    """
    if projection is None and camps is None and changes is None:
        raise InputError("Pass at least one result to describe: projection=, camps= or changes=.")
    projection = as_networkx(projection)
    if projection is not None and not is_validated_projection(projection):
        raise InputError(
            "projection must be what signed_bipartite_projection or signed_projection_links "
            "returned under a null model. Pass other results by name, as camps= or changes=."
        )
    camps = checked_camps(camps)
    data = None if camps is None else camps._data
    if changes is not None:
        if not isinstance(changes, Changes):
            raise InputError(
                f"changes must be what find_changes returned, not {type_name(changes)}."
            )
        if data is None:
            data = changes._timeline.data
        elif data.in_order_of(changes._timeline.data) is None:
            raise InputError("camps and changes come from different votes. Describe each alone.")

    links = None
    if projection is not None:
        links = given_links(data, projection, -1, None, "camps" if camps else "changes")
    return methods(data, links, None if camps is None else camps._description(), changes)
