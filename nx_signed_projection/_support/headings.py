"""What a column's name says about it.

The points are on the scale of `_reading/choice.py`: a lead of 2 is clear, and of 8 unmistakable.
"""

import functools
import re
import unicodedata
from collections.abc import Iterable

_ID = "id|name|no|nr|num|number|code|nome|nombre|namn|numero|nummer|uuid"
_SUFFIX = f"(_?({_ID}))?"
_PERSON = (
    "user|member|person|people|participant|respondent|voter|legislator|senator|deputy|politician"
    "|representative|councill?or|mp|mep|judge|justice|citizen|reader|rater|reviewer|annotator"
    "|customer|actor|organi[sz]ation|student|worker|juror|delegate|alderman|d[ie]putad[oa]|depute"
    "|deputat[oa]|abgeordneter?|parlamentar(y|ian)?|ledamot|intressent|representant|senador"
    "|edustaja|poslanec|posel|mitglied|kamerlid|acteur|legislador"
)
_THING = (
    "item|film|movie|book|song|game|joke|product|post|bill|motion|roll|roll_?call|division|ballot"
    "|resolution|proposal|thesis|these|statement|question|concept|poll|votacao|votacion|votazione"
    "|scrutin|votering|aanestys|abstimmung|abstimm|afstemning|hlasovani|glosowanie|stemming"
)
_NODE = re.compile(
    f"name|full_?name|bioname|icpsr|pid|uid|member_of_parliament|(who|node|{_PERSON}){_SUFFIX}"
)
_MAYBE_NODE = re.compile(f"id|(country|source){_SUFFIX}")
_ITEM = re.compile(
    "tid|rcid|isbn|asin|vote_?(event|registration)?_?(id|no|nr|num|number)"
    f"|(what|{_THING}){_SUFFIX}"
)
_MAYBE_ITEM = re.compile(f"(target|case|comment|issue|topic){_SUFFIX}")
# Only among a list's columns: in a matrix, a phrase that ends so is rather a question.
_PHRASE_FOR_A_NODE = re.compile(rf"(\w+_)?({_PERSON})(_?({_ID})|_\w+_({_ID}))?")
_PHRASE_FOR_AN_ITEM = re.compile(rf"(\w+_)?({_THING}){_SUFFIX}")
_SURE_VALUE = re.compile("sign|vote|rating|stars|cast_code|vote_?(cast|value)|response|answer")
_LIKELY_VALUE = re.compile(
    "how|grade|mark|agreement|stance|choice|option|liked?|polarity|sentiment|opinion"
    "|decision|cast|overall|ballot|label|review|verdict|judge?ment|stimme|votum|voto|stem|rost"
    r"|vote_?(desc|text|choice|position|option|code|type)|(\w+_)?(rating|voted?|stars)"
    f"|(({_PERSON})_)?position"
)
_PARTY_LINE = re.compile(
    r"(\w+_)?(party|group|faction|caucus|bloc|club|coalition|government|majority|leader(ship)?|whip)"
    r"(_\w+)?_(position|voted?|line)"
)
_MAYBE_VALUE = re.compile(r"value|(\w+_)?score")
_BARELY_VALUE = re.compile(r"weight|total|\w+_position")
_TIME = re.compile(
    r"when|stamp|created(_at\w*)?|modified|(\w*_)?(time|date|datetime|timestamp|datum)(_\w+)?"
    "|(start|end|recorded|vote)date"
)
_DATE = re.compile(
    r"((vote|voting|division|sitting|roll_?call|meeting|session|decision)_?)?(date|datum)"
    "|fecha|dato|data_?hora"
)
_MAYBE_DATE = re.compile(r"day|\w+(datum|datetime)|(date|fecha|data_hora)_\w+")
_DATE_OF_NO_VOTE = re.compile(r"\w*(birth|born|death|geburt|naissance|nacimiento|modif|updated)\w*")
_YEAR = re.compile("year|jahr|annee|ano")
_PARTY = re.compile(
    r"(?!\w*ur[il]_?part)(\w+_)?(part(y|ei|i|ij|ia|ido|ito)|(parl|political)?group|groupe|grupo|gruppo|gruppe|bloc"
    "|fr?a[ck]tion|fractie|caucus|[ck]lub|coalition|affiliation|puolue|ryhma|flokkur|bloque)"
    "(_?(id|code|name|abbrev|abbreviation|abbr|abb|short|label|lyhenne)){0,2}"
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
_ITEM_TEXT = re.compile(
    r"\w*(title|titel|titre|titulo)|(\w+_)?(text|description|descricao|descripcion|desc|body)"
)
_SUMMARY = re.compile("(grand_)?totals?|sum|mean|average|median|sd|std|st_?dev|count")
_END_OF_A_LINK = re.compile("source|target|from|to|src|dst|[uv]|(from|to)_?node_?id|node_?[12ab]")


def normalise(text: str) -> str:
    """One spelling for texts that look the same, such as a composed and a decomposed accent."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


@functools.lru_cache(1 << 12)
def name_key(name: str) -> str:
    return re.sub("(: |[-. ])", "_", normalise(name).strip("#% .").casefold())


@functools.lru_cache(1 << 12)
def _spellings(name: str) -> tuple[str, str]:
    """As it is written, and with the words of ``siglaPartido`` apart; both without accents."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name[:60]))
    plain = re.sub("/|:(?! )", "_", plain)
    return name_key(plain), name_key(re.sub("(?<=[a-z])(?=[A-Z])", "_", plain))


def _matches(name: str, *patterns: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(own) for own in _spellings(name) for pattern in patterns)


def _points(name: str, points: dict[re.Pattern[str], int]) -> int:
    return next((own for pattern, own in points.items() if _matches(name, pattern)), 0)


@functools.lru_cache(1 << 12)
def points_as_node(name: str) -> int:
    """For a list's column."""
    against = {_TIME: -8, _SURE_VALUE: -4, _MAYBE_VALUE: -2}
    return _points(name, {_NODE: 3, **against, _PHRASE_FOR_A_NODE: 3, _MAYBE_NODE: 1})


@functools.lru_cache(1 << 12)
def points_as_item(name: str) -> int:
    against = {_TIME: -8, _SURELY_ABOUT_A_NODE: -2, _SURE_VALUE: -2, _MAYBE_VALUE: -2}
    return _points(name, {_ITEM: 3, **against, _PHRASE_FOR_AN_ITEM: 3, _MAYBE_ITEM: 1})


@functools.lru_cache(1 << 12)
def points_as_value(name: str) -> int:
    named = {_SURE_VALUE: 6, _LIKELY_VALUE: 4, _MAYBE_VALUE: 2, _BARELY_VALUE: 1}
    points = _points(name, named | {_NODE: -6, _ITEM: -6, _MAYBE_ITEM: -4, _ASIDE: -4})
    if names_a_party_line(name):  # It is the votes only in a table that has no better column.
        return min(points, 1)
    return points or (-4 if _names_no_item(name) or name_key(name).endswith("title") else 0)


@functools.lru_cache(1 << 14)
def points_as_attribute(name: str) -> int:
    """For a matrix's column being about its rows, and no item."""
    if _matches(name, _SURELY_ABOUT_A_NODE, _SUMMARY) or names_bookkeeping(name):
        return 4
    return 1 if _names_no_item(name) or _matches(name, _WEIGHT) else 0


def names_nodes(name: str, *, surely: bool = False) -> bool:
    return _matches(name, _NODE) or (_matches(name, _MAYBE_NODE) and not surely)


def names_items(name: str, *, surely: bool = False) -> bool:
    return _matches(name, _ITEM) or (_matches(name, _MAYBE_ITEM) and not surely)


def names_ids(name: str) -> bool:
    """Of nodes, of items or of rows; or counts, which are no votes either."""
    return names_nodes(name) or names_items(name) or _matches(name, _ID_OR_COUNT)


def names_bookkeeping(name: str) -> bool:
    """Such as ``party_id`` or ``n_votes``. A bare ``id`` or ``total`` can also be an item."""
    return _matches(name, _ID_OR_COUNT) and name_key(name) not in ("id", "total")


def _names_no_item(name: str) -> bool:
    return names_nodes(name) or describes_nodes(name) or _matches(name, _ID_OR_COUNT, _TIME)


def names_values(name: str) -> bool:
    return points_as_value(name) > 0


def names_a_party_line(name: str) -> bool:
    return _matches(name, _PARTY_LINE)


def names_times(name: str) -> bool:
    return _matches(name, _TIME)


def points_as_date(name: str) -> int:
    return _points(name, {_DATE_OF_NO_VOTE: 0, _DATE: 4, _TIME: 3, _MAYBE_DATE: 2, _YEAR: 1})


def names_weights(name: str) -> bool:
    return _matches(name, _WEIGHT)


def names_parties(name: str) -> bool:
    return _matches(name, _PARTY)


def describes_nodes(name: str) -> bool:
    return _matches(name, _SURELY_ABOUT_A_NODE, _ABOUT_A_NODE, _PARTY)


def describes_items(name: str) -> bool:
    return _matches(name, _ITEM_TEXT)


def names_a_name(name: str) -> bool:
    return name_key(name).endswith(("name", "label")) or names_nodes(name, surely=True)


def description_and_title(names: Iterable[str]) -> list[str]:
    """The first heading of each kind, or none unless there are both."""
    about_items = [name for name in names if describes_items(name)]
    titles = [name for name in about_items if "tit" in name.casefold()]
    descriptions = [name for name in about_items if "desc" in name.casefold()]
    return [descriptions[0], titles[0]] if titles and descriptions else []


def names_link_ends(name: str) -> bool:
    return _matches(name, _END_OF_A_LINK)


def names_a_summary(name: str) -> bool:
    return _matches(name, _SUMMARY)
