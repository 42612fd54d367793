"""Keywords as the command's flags, so that both take the same settings and give the same errors."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

# Their flags begin with "no-".
_ON_BY_DEFAULT = {"adapt", "colorbar", "labels", "occlusion", "outlines", "shadow", "thinning"}


def _text(value: object, separator: str = ",") -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | os.PathLike):
        return str(os.fsdecode(value))
    if isinstance(value, Iterable):
        return separator.join(_text(part) for part in value)
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _values(keyword: str, value: Any) -> list[str]:
    if keyword == "move" and isinstance(value, Mapping):
        return [f"{vertex}:{_text(offset)}" for vertex, offset in value.items()]
    if keyword == "path" and not isinstance(value, str) and np.ndim(value) == 2:
        return [_text(offset) for offset in value]
    return [_text(value, "x" if keyword == "size" else ",")]


def words(keywords: Mapping[str, object]) -> list[str]:
    """A value is joined to its flag, so that no text can be taken for a flag of its own."""
    found = []
    for keyword, value in keywords.items():
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, bool | np.bool_):
            if keyword in _ON_BY_DEFAULT:
                flag, value = f"--no-{keyword}", not value
            found.append(flag if value else f"{flag}=false")
        elif value is not None:
            found += [
                f"{flag}={text}" if text or isinstance(value, str) else flag
                for text in _values(keyword, value)
            ]
    return found


@contextmanager
def as_keywords() -> Iterator[None]:
    """Spells the flags in an error as the caller wrote them."""
    try:
        yield
    except (ValueError, RuntimeError) as error:
        flag = r"(?<![\w-])--([a-z][a-z-]*)(?: <[^>]*>|\[=<BOOL>\])?"
        error.args = (re.sub(flag, lambda found: found[1].replace("-", "_"), str(error)),)
        raise error.with_traceback(None) from None
