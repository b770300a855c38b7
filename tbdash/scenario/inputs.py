"""How a scenario key is declared. Controls, help, messages and the docs all read these declarations."""

import re
from dataclasses import dataclass, field
from math import isfinite
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from tbdash.errors import shown

Kind = Literal["number", "whole", "share", "choice", "flag", "text", "ages", "other"]
_SURROGATE = re.compile(r"[\ud800-\udfff]")


@dataclass(frozen=True)
class Input:
    label: str
    help: str
    kind: Kind
    low: float = 0
    high: float = 1
    unit: str = ""
    # For a choice, its values. For a number, the words that may stand in its place.
    words: dict[str, str] = field(default_factory=dict)
    source: str = ""
    optional: bool = False
    if_empty: str = "Own or estimated"  # what an optional control shows until it is given a value

    @property
    def allowed(self) -> str:
        """What the key accepts, as the end of a sentence that begins 'Use'."""
        span = f"from {self.low:.12g} to {self.high:.12g}"
        numbers = {
            "number": f"a number {span}",
            "whole": f"a whole number {span}",
            "share": f"a fraction {span} (write 5% as 0.05)",
            "flag": "true or false",
            "text": f"text of up to {self.high:g} characters",
            "ages": f"two whole ages {span}, the younger first, such as [15, 34]",
        }
        options = [numbers[self.kind]] if self.kind in numbers else []
        return " or ".join(options + [f"'{word}'" for word in self.words])

    def checked(self, value: Any) -> Any:
        if self.kind == "other" or (value is None and self.optional):
            return value
        if isinstance(value, str) and (word := value.strip().lower()) in self.words:
            return word
        if not self._accepts(value):
            cause = "no value is given" if value in (None, "") else f"{shown(value)} is not possible"
            raise ValueError(f"{cause}. Use {self.allowed}.")
        return value

    def _accepts(self, value: Any) -> bool:
        if self.kind == "flag":
            return isinstance(value, bool)
        if self.kind == "text":
            # Half of a surrogate pair, as from a terminal in another encoding, cannot be saved.
            return isinstance(value, str) and len(value) <= self.high and not _SURROGATE.search(value)
        if self.kind == "ages":
            is_pair = isinstance(value, list | tuple) and len(value) == 2
            return is_pair and all(map(self._in_range, value)) and value[0] <= value[1]
        return self.kind != "choice" and self._in_range(value)

    def _in_range(self, value: Any) -> bool:
        if isinstance(value, bool) or not hasattr(value, "__float__") or not self.low <= value <= self.high:
            return False
        return isfinite(value) and (self.kind in ("number", "share") or value == int(value))


def key(default: Any, label: str, help: str, kind: Kind, **details: Any) -> Any:
    """Declare a scenario key."""
    declared = Field(default=default, title=label, description=help)
    declared.metadata.append(Input(label, help, kind, optional=default is None, **details))
    return declared


class Section(BaseModel):
    """A frozen table of keys, each checked against its declaration."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True)

    @classmethod
    def inputs(cls) -> dict[str, Input]:
        return {
            name: item
            for name, declared in cls.model_fields.items()
            for item in declared.metadata
            if isinstance(item, Input)
        }

    @field_validator("*", mode="before")
    @classmethod
    def _as_declared(cls, value: Any, info: ValidationInfo) -> Any:
        declared = cls.inputs().get(info.field_name or "")
        return declared.checked(value) if declared else value
