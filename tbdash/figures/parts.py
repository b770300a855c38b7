"""Findings in words, as a page and a briefing both show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Headline:
    text: str
    verdict: str = ""
    scope: str = ""


@dataclass(frozen=True)
class Card:
    label: str
    value: str
    detail: str = ""
    explanation: str = ""
    tone: Literal["plain", "good", "bad"] = "plain"


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


@dataclass(frozen=True)
class Caution:
    """A doubt about the figures just above. Without text it is hidden."""

    text: str


@dataclass(frozen=True)
class Notes:
    title: str
    notes: Sequence[str]
    folded: bool = False
