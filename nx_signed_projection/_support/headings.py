"""What a column's name says about it.

The points are on the scale of `_reading/choice.py`: a lead of 2 is clear, and of 8 unmistakable.
"""

import functools
import re
import unicodedata

_SUFFIX = "(_?(id|name|nome|no|nr|num|number|code))?"
_NODE = re.compile(
    "name|full_?name|bioname|icpsr|pid|uid|(who|node|user|member|person|people|participant"
    "|respondent|voter|legislator|senator|deputy|representative|councill?or|mp|mep|judge|justice"
    "|citizen|reader|rater|reviewer|annotator|customer|actor|organi[sz]ation|student|d[ie]putad[oa]"
    f"|d[eé]put[eé]|abgeordneter?|parlamentar|ledamot|member_of_parliament){_SUFFIX}"
)
_MAYBE_NODE = re.compile(f"id|(country|source){_SUFFIX}")
_ITEM = re.compile(
    "tid|rcid|isbn|asin|vote_?(event|registration)?_?(id|no|nr|num|number)"
    "|(what|item|film|movie|book|song|game|joke"
    "|product|post|bill|motion|roll|roll_?call|division|ballot|resolution|proposal|thesis|these"
    f"|statement|question|concept|(id_?)?(votacao|votaci[oó]n|scrutin)|votering){_SUFFIX}"
)
_MAYBE_ITEM = re.compile(f"(target|case|comment|issue|topic){_SUFFIX}")
_SURE_VALUE = re.compile("sign|vote|rating|stars|cast_code|vote_?(cast|value)|response|answer")
_LIKELY_VALUE = re.compile(
    "how|grade|mark|agreement|stance|choice|option|liked?|polarity|sentiment|opinion"
    "|decision|cast|overall|ballot|label|review|verdict|judge?ment|stimme|votum|voto|stem"
    r"|vote_?(desc|text|choice|position|option|code)|(\w+_)?(rating|voted?|stars|position)"
)
_MAYBE_VALUE = re.compile(r"value|weight|total|code|result|(\w+_)?score")
_TIME = re.compile(
    r"when|stamp|created|modified|(\w*_)?(time|date|datetime|timestamp)(_\w+)?"
    "|(start|end|recorded|vote)date"
)
_PARTY = re.compile(
    r"(\w+_)?(part(y|ei|i|ij|ia|ido|ito)|(parl|political)?group|groupe|grupo|gruppo|bloc"
    "|fr?a[ck]tion|fractie|caucus|[ck]lub|coalition|affiliation|puolue|flokkur)"
    "(_?(id|code|name|abbrev|abbreviation|abbr|abb|short|label))?"
)
_SURELY_ABOUT_A_NODE = re.compile(
    "(party|partei|parti|partido|fraktion|bloc|faction|caucus|group|state|region|province|canton"
    "|county|district|dist|constituency|chamber|gender|gndr|sex|age|progress|finished|duration)"
    "(_?(id|code|name|abbrev|abb))?"
)
_ABOUT_A_NODE = re.compile(
    r"(\w+_)?(state|country|region|province|canton|county|city|district|dist|constituency|chamber"
    "|gender|sex|age|name|surname|label|education|income|progress|duration)"
    "(_?(id|code|name|abbrev|abb))?|firstname|lastname|bioname"
)
_ID_OR_COUNT = re.compile(
    r"(\w+_)?id|(resp|response|record|row)id|index|unnamed_0|n_[a-z]+|total"
    "|yeas|nays|ayes|noes|vote_?(no|nr|number)|rcid|roll_?number"
)
_ASIDE = re.compile(r"(co_?)?sponsor(ed)?|author|year|session|price|rebel|whip|\w+_count")
_WEIGHT = re.compile(r"\w*(weight|wgt|wght)|(\w+_)?(wt|score|year)")
_ITEM_TEXT = re.compile(r"\w*(title|titel)|(\w+_)?(text|description|desc|body)")
_SUMMARY = re.compile("(grand_)?totals?|sum|mean|average|median|sd|std|st_?dev|count")
_END_OF_A_LINK = re.compile("source|target|from|to|src|dst|[uv]|(from|to)_?node_?id|node_?[12ab]")


def normalise(text: str) -> str:
    """One spelling for texts that look the same, such as a composed and a decomposed accent."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


@functools.lru_cache(1 << 12)
def name_key(name: str) -> str:
    return re.sub("(: |[-. ])", "_", normalise(name).strip("#% .").casefold())


def _matches(name: str, *patterns: re.Pattern[str]) -> bool:
    key = name_key(name[:60])
    return any(pattern.fullmatch(key) for pattern in patterns)


def _points(name: str, points: dict[re.Pattern[str], int]) -> int:
    return next((own for pattern, own in points.items() if _matches(name, pattern)), 0)


@functools.lru_cache(1 << 12)
def node_points(name: str) -> int:
    return _points(name, {_NODE: 2, _MAYBE_NODE: 1, _TIME: -8})


@functools.lru_cache(1 << 12)
def item_points(name: str) -> int:
    return _points(name, {_ITEM: 2, _MAYBE_ITEM: 1, _TIME: -8})


@functools.lru_cache(1 << 12)
def value_points(name: str) -> int:
    if points := _points(name, {_SURE_VALUE: 6, _LIKELY_VALUE: 4, _MAYBE_VALUE: 2}):
        return points
    if _matches(name, _NODE, _ITEM):
        return -6
    return -4 if names_no_item(name) or names_items(name) or _matches(name, _ASIDE) else 0


@functools.lru_cache(1 << 14)
def attribute_points(name: str) -> int:
    """For a matrix's column being about its rows, and no item."""
    if _matches(name, _SURELY_ABOUT_A_NODE, _TIME, _SUMMARY) or names_bookkeeping(name):
        return 4
    return 2 if names_no_item(name) or _matches(name, _WEIGHT) else 0


def names_nodes(name: str) -> bool:
    return node_points(name) > 0


def names_items(name: str) -> bool:
    return item_points(name) > 0


def names_ids(name: str) -> bool:
    """Of nodes, of items or of rows; or counts, which are no votes either."""
    return names_nodes(name) or names_items(name) or _matches(name, _ID_OR_COUNT)


def names_bookkeeping(name: str) -> bool:
    """Such as ``party_id`` or ``n_votes``. A bare ``id`` or ``total`` can also be an item."""
    return _matches(name, _ID_OR_COUNT) and name_key(name) not in ("id", "total")


def names_no_item(name: str) -> bool:
    """Whether a matrix's column so named is probably about its rows."""
    return names_nodes(name) or describes_nodes(name) or _matches(name, _ID_OR_COUNT, _TIME)


def names_values(name: str, *, surely: bool = False) -> bool:
    return _matches(name, _SURE_VALUE) if surely else value_points(name) > 0


def names_times(name: str) -> bool:
    return _matches(name, _TIME)


def names_parties(name: str) -> bool:
    return _matches(name, _PARTY)


def describes_nodes(name: str) -> bool:
    return _matches(name, _SURELY_ABOUT_A_NODE, _ABOUT_A_NODE, _PARTY)


def describes_items(name: str) -> bool:
    return _matches(name, _ITEM_TEXT)


def names_link_ends(name: str) -> bool:
    return _matches(name, _END_OF_A_LINK)


def names_a_summary(name: str) -> bool:
    return _matches(name, _SUMMARY)
