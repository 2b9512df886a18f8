"""The validated links of a report: found, given or skipped."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import joblib
import networkx as nx
import numpy as np

from .._biadjacency import Biadjacency
from .._nulls.spec import ZERO_DEFLATED
from .._projection.automatic import links_by_the_data
from .._projection.bias import FEW_VOTERS
from .._projection.links import NO_LINKS, ProjectionLinks
from .._projection.options import Options
from .._significance.corrections import CALIBRATED, Correction
from .._support.errors import TooLargeError, collected_warnings, warn

MOST_NODES = 10_000
"""Past it the projection, whose time is quadratic, runs only when asked for."""
_SECONDS_FOR_A_TRIAL, _SECONDS_FOR_A_PAIR, _SECONDS_FOR_A_TIE = 8e-9, 1e-6, 4e-7
_LONG_WAIT = 10


class LinkPlan(NamedTuple):
    """How a report is to find its links."""

    options: Options
    chooses_null: bool
    chooses_correction: bool

    @classmethod
    def checked(
        cls,
        null: str | None,
        alpha: float,
        correction: str | None,
        seed: int,
        n_jobs: Any,
        progress: Any,
    ) -> "LinkPlan":
        """A null or a correction of None is left to the data."""
        rule = Correction.checked(correction or CALIBRATED, alpha, None, seed)
        tests = ZERO_DEFLATED, null or "local", "inclusive", "exact", 1
        return cls(
            Options.checked(*tests, rule, n_jobs, progress), null is None, correction is None
        )


@dataclass(frozen=True, eq=False)
class Links:
    """The ends are rows of the data."""

    u: np.ndarray
    v: np.ndarray
    sign: np.ndarray
    log10_p: np.ndarray
    source: ProjectionLinks | nx.Graph
    is_correction_chosen: bool = False
    """Whether the data decided between calibration and Benjamini-Hochberg."""
    is_null_chosen: bool = False
    """Whether the data made the conditional null replace the local one."""
    is_genuine: bool | None = True
    """Whether these data and the recorded settings give just these links; None if not known."""
    is_biased: bool = False

    @classmethod
    def found(cls, data: Biadjacency, plan: LinkPlan) -> "Links":
        with collected_warnings(silently=True) as said:
            found = links_by_the_data(
                data,
                plan.options,
                chooses_null=plan.chooses_null,
                chooses_correction=plan.chooses_correction,
            )
        for message in said:
            if not message.startswith(NO_LINKS):  # That one offers options which a report lacks.
                warn(message)
        is_null_chosen = found.graph["null"] != plan.options.null.spec.null
        is_biased = any(message.startswith(FEW_VOTERS) for message in said)
        columns = found.u, found.v, found["sign"], found["log10_p"]
        return cls(*columns, found, plan.chooses_correction, is_null_chosen, True, is_biased)

    @property
    def settings(self) -> dict[str, Any]:
        return self.source.graph

    def to_networkx(self) -> nx.Graph:
        return (
            self.source.to_networkx() if isinstance(self.source, ProjectionLinks) else self.source
        )

    def count(self, sign: int) -> int:
        return int(np.count_nonzero(self.sign == sign))

    def degrees(self, sign: int, n_nodes: int) -> np.ndarray:
        is_own = self.sign == sign
        first, second = (np.bincount(end[is_own], minlength=n_nodes) for end in (self.u, self.v))
        return first + second

    def column(self, name: str) -> np.ndarray | None:
        """None if the source lacks it, as one stored by an older release may."""
        if isinstance(self.source, ProjectionLinks):
            return self.source[name] if name in self.source.columns else None
        values = [value for *_, value in self.source.edges(data=name)]
        return None if None in values else np.array(values, dtype=float)


def on_a_long_wait(data: Biadjacency, plan: LinkPlan, is_wanted: bool | None) -> str:
    """How long the links will take, or "" if not long. The costs are those of the benchmarks."""
    if is_wanted is False or (is_wanted is None and len(data.nodes) > MOST_NODES):
        return ""
    n_trials = float(np.square(np.bincount(data.matrix.indices), dtype=float).sum()) / 2
    n_pairs = min(n_trials, len(data.nodes) ** 2 / 2)
    testing = _SECONDS_FOR_A_TRIAL * n_trials + _SECONDS_FOR_A_PAIR * n_pairs
    n_workers = joblib.effective_n_jobs(plan.options.n_jobs)
    seconds = testing / n_workers + _SECONDS_FOR_A_TIE * data.matrix.nnz
    if seconds < _LONG_WAIT:
        return ""
    time = f"{round(seconds, -1):.0f} seconds" if seconds < 100 else f"{seconds / 60:.0f} minutes"
    return f"Testing every pair will take roughly {time}, and longer if calibration is needed."


def links_or_reason(
    data: Biadjacency, plan: LinkPlan, is_wanted: bool | None, ask: str
) -> Links | str:
    """Run the projection, or say why not. `ask` is how the user can insist on it."""
    if is_wanted is False:
        return "The projection was not asked for."
    if is_wanted is None and len(data.nodes) > MOST_NODES:
        return (
            f"The projection was skipped: its time grows with the square of the nodes, and there "
            f"are more than {MOST_NODES:,}. Ask for it with {ask}."
        )
    try:
        return Links.found(data, plan)
    except TooLargeError:
        if is_wanted:
            raise
        return "The projection was skipped: its links would not fit in the free memory."
