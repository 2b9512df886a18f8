"""Why a projection has few links or none, and what might find more."""

import math

from .._nulls.catalogue import null_named
from .._nulls.spec import ZERO_DEFLATED, NullSpec
from .._significance.corrections import CALIBRATED, Correction, Verdict
from .study import Study

_NO_PROOF_OF_ABSENCE = "Ties beyond the groups may well exist, but these votes cannot show them."


def why_empty(study: Study, correction: Correction, verdict: Verdict | None) -> str:
    if len(study.nodes) < 2:
        return "The layer has only one node."
    if not study.n_tests:
        items = "an item" if study.min_shared == 1 else f"min_shared={study.min_shared} items"
        return f"No two nodes share {items}, so there was nothing to test."
    if verdict is None:
        return "Every pair agrees exactly as often as it disagrees."
    null = null_named(study.spec.scheme, study.spec.model)
    may_be_rigid = (study.least_log_p == 0 or correction.is_calibrated) and not null.why_no_shuffler
    if may_be_rigid and study.fitted and null.shuffler(*study.fitted).is_rigid:
        if study.given:
            return (
                "The given groups' votes and their members' loyalties fix every vote, as when each "
                f"group always votes as one. {_NO_PROOF_OF_ABSENCE}"
            )
        return (
            f"The margins that {null.spec.model} keeps allow only one matrix, the data themselves, "
            "so nothing in them can be surprising."
        )
    if not correction.is_calibrated:
        needed = f"a first link needs p <= {verdict.p_threshold:.3g}"
    elif verdict.least_adjusted < 1:
        needed = f"the null's draws put the false share at {verdict.least_adjusted:.2g} or more"
    else:
        needed = "the null's draws give as many small p-values as the data"
    tests = (
        f"Of {study.n_tests:,} tests, the smallest p-value is {math.exp(study.least_log_p):.3g}, "
        f"and {needed} (alpha={correction.alpha:g}, correction={correction.name})."
    )
    if study.given:
        return (
            f"{tests} Only items on which a group is divided can show a link, and it takes "
            f"hundreds of them. {_NO_PROOF_OF_ABSENCE}"
        )
    causes = [null.why_no_links]
    if study.spec.scheme == ZERO_DEFLATED:
        causes.append("pairs share too few items (min_shared= drops the weakest tests)")
    ways = ways_to_more_links(study.spec, correction.name)
    return f"{tests} This can be right: perhaps {', or '.join(causes)}. {ways}".rstrip()


def ways_to_more_links(spec: NullSpec, correction: str) -> str:
    """The options for sparse data that are not yet in use, or "" if there are none."""
    if spec.null == "naive":
        return ""
    calibrate = f"correction={CALIBRATED!r}"
    item = "null='item' (it allows for popular items, but not for lenient nodes)"
    null = null_named(spec.scheme, spec.model)
    if null.why_no_shuffler:
        ways = [f"{item} together with {calibrate}"]
    else:
        ways = [calibrate] * (correction not in (CALIBRATED, "none"))
        ways += [item] * null.allows_for_habits
    return f"Sparse data often show more links with {', or with '.join(ways)}." if ways else ""
