"""File names from values, so that a case keeps its files whatever else the config holds."""

import hashlib
import re
import unicodedata

from chancegrid.results.parameters import JccOptions, UcOptions

KEY_PATTERN = r"[a-z0-9][a-z0-9._-]*"
_LONGEST = 40


def study_key(name: str) -> str:
    """A plain name as it is; any other as its letters and digits, kept apart by a hash."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]*", name) and len(name) <= _LONGEST:
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    stem = "-".join(re.findall(r"[a-z0-9]+", letters))[:_LONGEST] or "study"
    return f"{stem}.{_digest(name)}"


def jcc_stem(sampler: str | None, parameters: JccOptions) -> str:
    """Such as arma_exact_n250_eps0.01."""
    return _join(
        sampler,
        parameters.model,
        f"n{parameters.scenarios or 'all'}",
        _number("eps", parameters.epsilon),
        parameters.confidence is not None and _number("conf", parameters.confidence),
        parameters.method != "fast" and parameters.method,
    )


def uc_stem(parameters: UcOptions) -> str:
    """Such as n16_eps0.05_beta0.1_gamma0.1_limited. At ε = 0, β and γ play no part."""
    return _join(
        f"n{parameters.scenarios or 'all'}",
        _number("eps", parameters.epsilon),
        parameters.epsilon > 0 and _number("beta", parameters.beta),
        parameters.epsilon > 0 and _number("gamma", parameters.gamma),
        parameters.limited and "limited",
        parameters.no_nuclear and "no-nuclear",
        bool(parameters.exclude) and f"exclude-{_digest(repr(parameters.exclude))}",
        parameters.method != "fast" and parameters.method,
    )


def _join(*parts: str | bool | None) -> str:
    return "_".join(part for part in parts if isinstance(part, str))


def _number(label: str, value: float) -> str:
    return label + repr(abs(value)).removesuffix(".0").replace("+", "")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:8]
