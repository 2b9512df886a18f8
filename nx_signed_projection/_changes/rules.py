"""What counts as a bloc and as a change. A *day* is one on which there were votes."""

FEWEST_IN_BLOC = 3
"""Two people can do the same by chance."""
LEAST_SHARE = 0.04
"""Of the votes. A smaller faction is no bloc, unless it is a party or changed sides as one."""
TOGETHER = 0.9**2 + 0.1**2
"""A group votes together if two members agree as often as when nine in ten follow its line."""
QUORUM = 0.02
"""Of an item's voters. The last members of a bloc that is dying out do not speak for it."""

LEAST_CHANGE, LEAST_SWITCH, LEAST_SWITCH_OF_PARTY = 0.3, 0.6, 0.5
"""In a share of votes. The last holds where the data record a change of party too."""
FEWEST_VOTES, FEWEST_IN_A_SPELL = 25, 40
"""On each side of a change, and between two changes, where chance has more room."""
FEW_VOTES = 10
"""Fewer show nothing: not that a member sat, nor that they had a party, nor that blocs differ."""
DAYS_OF_A_MOVE, DAYS_OF_A_REALIGNMENT = 5, 10
"""On each side of it."""
VOTES_OF_A_SUBJECT = 5
"""However many votes a bill takes, together they weigh as much as this many."""
LONGEST_EPISODE = 100
"""In calendar days: about three months."""
