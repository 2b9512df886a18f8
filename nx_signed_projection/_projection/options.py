"""The options of a projection, checked once."""

from dataclasses import dataclass
from typing import Any

from .._nulls.catalogue import null_given, null_named
from .._nulls.null import Null
from .._nulls.spec import ZERO_INFLATED
from .._significance.corrections import CALIBRATED, Correction
from .._significance.p_values import INCLUSIVE, NORMAL, PAPER, UNTESTED, Rule
from .._support.arguments import choice, optional_flag, whole_number, worker_count
from .._support.errors import InputError

KEEP_ALL = Correction("none", 1.0)


@dataclass(frozen=True)
class Options:
    null: Null[Any]
    tail: str
    method: str
    min_shared: int
    correction: Correction
    n_jobs: int | None
    progress: bool | None
    given: Any = None
    """As the user passed it, since it can be checked only against the data."""

    @classmethod
    def checked(
        cls,
        scheme: object,
        null: object,
        tail: object,
        method: object,
        min_shared: object,
        correction: Correction,
        n_jobs: object,
        progress: object,
        given: Any = None,
    ) -> "Options":
        options = cls(
            null_given(null_named(scheme, null, allow_naive=correction is not KEEP_ALL), given),
            choice("tail", tail, ("inclusive", "paper")),
            choice("method", method, ("exact", "normal")),
            whole_number("min_shared", min_shared),
            correction,
            worker_count(n_jobs),
            optional_flag("progress", progress),
            given,
        )
        if options.null.spec.scheme == ZERO_INFLATED and min_shared != 1:
            raise InputError(
                f"min_shared={min_shared} applies to scheme='zero-deflated' only: under "
                "'zero-inflated' every item is a trial for every pair."
            )
        if correction.is_calibrated and options.null.why_no_shuffler:
            raise InputError(
                f"correction={CALIBRATED!r} is not offered for {options.null.spec.model}: "
                f"{options.null.why_no_shuffler}. Use null='item', or correction='fdr_bh'."
            )
        return options

    @property
    def is_naive(self) -> bool:
        return self.null.spec.null == "naive"

    @property
    def rule(self) -> Rule:
        exact = PAPER if self.tail == "paper" else INCLUSIVE
        tails = UNTESTED if self.is_naive else NORMAL if self.method == "normal" else exact
        return Rule(tails, self.min_shared)
