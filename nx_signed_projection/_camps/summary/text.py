"""The description of the camps, for a terminal and for a notebook."""

import html
import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from ..._biadjacency import Biadjacency
from ..._support.text import counted, inert, shortened
from ..findings.items import Abstaining
from ..item_summary import CampVotes, most_passed_on
from .description import Description
from .profiles import Profile

_WIDTH = 100
_COMMON_GROUND = "Common ground"
_CAMPS_SHOWN, _PARTIES_SHOWN, _NODES_SHOWN = 12, 6, 5
_ITEMS_SHOWN = 3, 2, 1
"""For a camp, for its factions, and below."""


def share(counts: Sequence[int] | np.ndarray) -> str:
    """Takes the votes for and against."""
    if not sum(counts):
        return f"{'no votes':13}"
    return f"{counts[0] / sum(counts):4.0%} of {sum(counts):<5,}"


def item_line(
    data: Biadjacency, item: int, shares: str, indent: str = "    ", note: str = ""
) -> str:
    start = f"{indent}{shares} "
    text = shortened(data.item_label(item), 200)
    text = f"{data.nouns.item} {text}" if text.isdigit() else text or "(untitled)"
    return textwrap.fill(
        text + note, _WIDTH, initial_indent=start, subsequent_indent=" " * len(start)
    )


def make_up_line(make_up: list[tuple[str, int]]) -> str:
    shown = [f"{shortened(party, 24)} ({n:,})" for party, n in make_up[:_PARTIES_SHOWN]]
    return ", ".join(shown if len(shown) == len(make_up) else [*shown, "..."])


def as_text(description: Description) -> str:
    blocks = [[description.headline, *(textwrap.fill(own, _WIDTH) for own in description.findings)]]
    blocks.append(description.notes)
    shown = description.profiles[:_CAMPS_SHOWN]
    blocks += [list(_profile_lines(description, profile, 0)) for profile in shown]
    if n_more := len(description.main_camps) - len(shown):
        blocks.append([f"... and {counted(n_more, 'more camp')}"])
    for title, entries in description.people:
        lines = [
            _wrapped(f"{_who(description, row)}: {remark}", "  ")
            for row, remark in entries[:_NODES_SHOWN]
        ]
        blocks.append([f"{title} ({len(entries):,}):", *lines])
        if len(entries) > len(lines):
            blocks[-1].append("  ...")
    if not description.is_divided:
        blocks.append(
            _overall_lines(description.votes, "Most contested", description.most_contested)
        )
    blocks += shared_views(description.votes, description.common_ground)
    return inert("\n\n".join("\n".join(block) for block in blocks if block))


def _wrapped(text: str, margin: str) -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=margin, subsequent_indent=margin + "  ", break_on_hyphens=False
    )


def _who(description: Description, row: int) -> str:
    name, party = (
        shortened(description.labels[row], 32),
        shortened(description.parties[row], 24),
    )
    return f"{name} ({party})" if party else name


def _clearest(description: Description, profile: Profile) -> str:
    return "; ".join(shortened(description.labels[row], 26) for row in profile.clearest[:3])


def _profile_lines(description: Description, profile: Profile, depth: int) -> Iterator[str]:
    margin, n_items = "  " * depth, _ITEMS_SHOWN[min(depth, len(_ITEMS_SHOWN) - 1)]
    yield f"{margin}{profile.title}: {description.data.nouns.n_nodes(profile.size)}"
    if profile.make_up:
        yield f"{margin}  By {shortened(str(description.by), 40)}: {make_up_line(profile.make_up)}"
    if profile.clearest:
        yield f"{margin}  Clearest members: {_clearest(description, profile)}"
    favours = profile.favours[:n_items]
    for way, contrasts in (("More", favours), ("Less", profile.opposes[: n_items - len(favours)])):
        if contrasts:
            key = "" if depth else " (its votes for, then theirs)"
            yield f"{margin}  {way} in favour than the {'rest' if depth else 'others'}{key}:"
        for item, own, others in contrasts:
            yield item_line(
                description.data, item, f"{share(own)} {share(others)}", margin + "    "
            )
    if profile.factions:
        yield _wrapped(profile.on_factions, margin + "  ")
    for faction in profile.factions:
        yield from _profile_lines(description, faction, depth + 1)


def shared_views(votes: CampVotes, common_ground: list[int]) -> list[list[str]]:
    """Blocks of lines on the common ground, and on what most nodes passed on."""
    passed = most_passed_on(votes.data, _ITEMS_SHOWN[0])
    return [
        _overall_lines(votes, _COMMON_GROUND, common_ground),
        _overall_lines(votes, Abstaining.of(votes.data.nouns).mostly.capitalize(), passed),
    ]


def _overall_lines(votes: CampVotes, title: str, items: list[int]) -> list[str]:
    lines, passes, word = [], votes.data.item_passes, Abstaining.of(votes.data.nouns).noun
    for item in items[: _ITEMS_SHOWN[0]]:
        note = f" ({word}: {passes[item]:,})" if passes is not None and passes[item] else ""
        totals = votes.totals(item)
        note += " (rejected)" * (title == _COMMON_GROUND and totals[0] < totals[1])
        lines.append(item_line(votes.data, item, share(totals), note=note))
    return [f"{title} (votes for, of those cast):", *lines] if lines else []


def as_table(description: Description) -> str:
    """HTML with a row for each camp and for each of its factions."""
    who = "Clearest members" if description.by is None else f"By {description.by}"
    rows = [_table_row("th", "Group", "Size", who, "Favours")]
    for camp in description.profiles[:_CAMPS_SHOWN]:
        for profile in (camp, *camp.factions):
            members = make_up_line(profile.make_up) or _clearest(description, profile)
            item = "".join(description.data.item_label(own.item) for own in profile.favours[:1])
            cells = profile.title, f"{profile.size:,}", members, shortened(item, 90)
            rows.append(_table_row("td", *cells))
    sentences = html.escape(" ".join([description.headline, *description.findings]))
    # Without the classes, a notebook would typeset whatever stands between two dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{sentences}</p>'
        f"<table>{''.join(rows)}</table></div>"
    )


def _table_row(tag: str, *texts: str) -> str:
    cells = (f'<{tag} style="text-align:left">{html.escape(inert(t))}</{tag}>' for t in texts)
    return f"<tr>{''.join(cells)}</tr>"
