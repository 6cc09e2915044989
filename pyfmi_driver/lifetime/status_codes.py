"""What the words and codes in a table's status column mean."""

import re
from collections.abc import Sequence

import numpy as np

from pyfmi_driver.errors import InputError
from pyfmi_driver.results.tables.table import Table, simplified

CENSORED, FAILED, ERROR = 0, 1, 2


def names(text: str) -> frozenset[str]:
    """A comma-separated list of words, in the form in which they are compared."""
    return frozenset(map(simplified, text.split(",")))


FAILED_NAMES = names(
    "fail, fails, failed, failure, failures, has failed, is failed, event, events, event observed, observed, "
    "dead, death, died, broken, ausfall, ausgefallen, defekt, défaillant, défaillance, panne"
)
CENSORED_NAMES = names(
    "censored, is censored, right censored, suspended, suspension, suspensions, survived, survivor, "
    "survivors, running, still running, working, still working, operating, alive, runout, unfailed, "
    "not failed, zensiert, censuré"
)
# Half the world's "censor" columns hold 1 for a failure, and the other half 1 for a censored unit.
NEUTRAL_NAMES = names(
    "status, delta, state, type, category, outcome, result, censor, cens, censoring, censoring indicator, "
    "indicator, f/s, state f or s, f or s, condition, event type, zustand, statut"
)
_WORDS = {
    **dict.fromkeys(FAILED_NAMES | names("f, end of life, exact, uncensored"), FAILED),
    **dict.fromkeys(
        CENSORED_NAMES | names("c, s, rc, right, censor, cens, susp, ok, no failure, in service, intact"),
        CENSORED,
    ),
    "error": ERROR,
}
_UNSUPPORTED = names("left, left censored, lc, interval, interval censored, ic")
_TRUTH = {
    **dict.fromkeys(["1", "true", "yes", "y", "t", "wahr", "ja", "vrai", "oui"], True),
    **dict.fromkeys(["0", "false", "no", "n", "falsch", "nein", "faux", "non"], False),
}


def word_meaning(text: str) -> int | None:
    return _WORDS.get(simplified(text))


def holds_status_words(table: Table, column: str) -> bool:
    return not table.is_numeric(column) and all(
        word_meaning(text) is not None for text in set(table.texts(column))
    )


def read_status(table: Table, column: str, failed_values: Sequence[str]) -> tuple[np.ndarray, str]:
    """``FAILED``, ``CENSORED`` or ``ERROR`` for each row, and a phrase that says how they were read."""
    texts = [text.casefold() for text in table.texts(column)]
    distinct = list(dict.fromkeys(texts))
    for text in distinct:
        if simplified(text) in _UNSUPPORTED:
            raise table.error(
                texts.index(text), column, "is not supported. Give failures and right-censored lives"
            )
    if failed_values:
        meanings = _as_told(table, column, distinct, failed_values)
    elif re.search(r"=|:|\d [^\W\d]", legend := table.units.get(column, "")):
        # Custom must not decide where a legend may contradict it, even one that is not understood.
        meanings = _by_custom("", distinct) | _from_legend(legend, distinct)
    else:
        meanings = _by_custom(column, distinct)
    for text in distinct:
        if text not in meanings:
            problem = "may mean failed or censored. Name the value that means failed with --failed"
            raise table.error(texts.index(text), column, problem if text else "is missing. Fill it in")
    failing = [repr(text) for text in distinct if meanings[text] == FAILED]
    phrase = f"failed where '{column}' is {' or '.join(failing)}" if failing else f"none failed by '{column}'"
    return np.array([meanings[text] for text in texts]), phrase


def _as_told(table: Table, column: str, distinct: list[str], failed_values: Sequence[str]) -> dict[str, int]:
    wanted = {str(value).strip().casefold() for value in failed_values}
    if not wanted & set(distinct) and not (wanted <= set(_TRUTH) and len(distinct) == 1):
        raise InputError(
            f"No row of {table.path} has {' or '.join(sorted(wanted))} in '{column}', which holds "
            f"{', '.join(distinct[:8])}. Give --failed one of these."
        )
    return {text: FAILED if text in wanted else ERROR if text == "error" else CENSORED for text in distinct}


def _from_legend(legend: str, distinct: list[str]) -> dict[str, int]:
    """The meanings in a header such as ``Status (0 = failed)``."""
    pairs = re.findall(r"(\w+)\s*(?:=|:|\bif\b|\bfor\b)\s*([^\W\d]+(?:[ -][^\W\d]+)*)", legend.casefold())
    meanings = {code: meaning for code, word in pairs if (meaning := word_meaning(word)) is not None}
    rest = [text for text in distinct if text and text not in meanings]
    if len(meanings) == len(rest) == 1:
        meanings[rest[0]] = FAILED if CENSORED in meanings.values() else CENSORED
    return meanings


def _by_custom(column: str, distinct: list[str]) -> dict[str, int]:
    name = simplified(column)
    meanings = {text: meaning for text in distinct if (meaning := word_meaning(text)) is not None}
    is_yes_or_no = name in FAILED_NAMES | CENSORED_NAMES
    if is_yes_or_no and set(distinct) <= {"t", "f"}:
        if "t" not in distinct:
            return {}  # F alone is as likely "false" as "failed".
        truths = {"t": True, "f": False}
    elif is_yes_or_no or (name in ("status", "delta") and not set(distinct) & {"yes", "no", "y", "n", "t"}):
        truths = _TRUTH
    else:
        return meanings
    return meanings | {text: int(truth != (name in CENSORED_NAMES)) for text, truth in truths.items()}
