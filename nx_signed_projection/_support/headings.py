"""What a column's name says about it."""

import re
import unicodedata

_SUFFIX = "(_?(id|name|no|nr|num|number|code))?"
_NODE = re.compile(
    "id|name|full_?name|bioname|icpsr|pid|uid|(who|node|user|member|person|people|participant"
    "|respondent|voter|legislator|senator|deputy|representative|councill?or|mp|mep|judge|justice"
    f"|citizen|reader|rater|reviewer|customer|actor|organi[sz]ation|student|country|source){_SUFFIX}"
)
_ITEM = re.compile(
    "tid|rcid|isbn|asin|vote_?(id|no|nr|num|number)|(what|target|item|film|movie|book|song|game|joke"
    "|product|bill|motion|roll|roll_?call|division|ballot|resolution|proposal|case|thesis|these|statement"
    f"|comment|question|concept|issue|topic){_SUFFIX}"
)
_SURE_VALUE = re.compile("sign|vote|rating|stars|cast_code|vote_?(cast|value)|response|answer")
_LIKELY_VALUE = re.compile(
    "how|value|score|weight|grade|position|agreement|stance|choice|option|like|polarity|sentiment"
    r"|opinion|decision|cast|overall|stimme|votum|voto|stem|\w+_(rating|score|vote)"
)
_TIME = re.compile(
    r"when|stamp|created|modified|(\w*_)?(time|date|datetime|timestamp)(_\w+)?|(start|end|recorded)date"
)
_PARTY = re.compile(
    r"(\w+_)?(part(y|ies|ei|i|ij|ia|ido|ito|iet)|(parl|political)?group|groupe|grupo|gruppo|bloc|fr?a[ck]tion"
    r"|fractie|caucus|[ck]lub|coalition|affiliation|puolue|flokkur)"
    r"(_?(id|code|name|abbrev|abbreviation|abbr|abb|short|label))?"
)
_ABOUT_A_NODE = re.compile(
    r"(\w+_)?(party|partei|parti|partido|fraktion|bloc|faction|caucus|group|coalition|affiliation|state|country|region|province"
    r"|canton|county|city|district|dist|constituency|chamber|gender|sex|age|name|surname|label"
    r"|education|income|gndr|progress|finished|duration)(_?(id|code|name|abbrev|abb))?|firstname|lastname|bioname"
)
_ID_OR_COUNT = re.compile(
    r"(\w+_)?id|(response|record|row)id|index|unnamed:_0|n_[a-z]+|total"
    "|yeas|nays|ayes|noes|vote_?(no|nr|number)|rcid|roll_?number"
)
_ITEM_TEXT = re.compile(r"(\w+_)?(title|text|description|desc|body)")
_SUMMARY = re.compile("(grand_)?totals?|sum|mean|average|median|sd|std|st_?dev|count")
_END_OF_A_LINK = re.compile("source|target|from|to|src|dst|[uv]|(from|to)_?node_?id|node_?[12ab]")


def normalise(text: str) -> str:
    """One spelling for texts that look the same, such as a composed and a decomposed accent."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


def name_key(name: str) -> str:
    return re.sub("[-. ]", "_", normalise(name).strip("#% ").casefold())


def _matches(name: str, *patterns: re.Pattern[str]) -> bool:
    key = name_key(name[:60])
    return any(pattern.fullmatch(key) for pattern in patterns)


def names_nodes(name: str) -> bool:
    return _matches(name, _NODE)


def names_items(name: str) -> bool:
    return _matches(name, _ITEM)


def names_ids(name: str) -> bool:
    """Of nodes, of items or of rows; or counts, which are no votes either."""
    return _matches(name, _NODE, _ITEM, _ID_OR_COUNT)


def names_no_item(name: str) -> bool:
    """Whether a matrix's column so named is probably about its rows."""
    return _matches(name, _NODE, _ID_OR_COUNT, _TIME, _ABOUT_A_NODE)


def names_values(name: str, *, surely: bool = False) -> bool:
    return _matches(name, _SURE_VALUE) or (not surely and _matches(name, _LIKELY_VALUE))


def names_times(name: str) -> bool:
    return _matches(name, _TIME)


def names_parties(name: str) -> bool:
    return _matches(name, _PARTY)


def describes_nodes(name: str) -> bool:
    return _matches(name, _ABOUT_A_NODE, _PARTY)


def describes_items(name: str) -> bool:
    return _matches(name, _ITEM_TEXT)


def names_link_ends(name: str) -> bool:
    return _matches(name, _END_OF_A_LINK)


def names_a_summary(name: str) -> bool:
    return _matches(name, _SUMMARY)
