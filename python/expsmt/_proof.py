"""A proof that another program can check."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Proof:
    """The two files that `expsmt-check` reads."""

    problem: str
    """An SMT-LIB script with one check, which asserts the assumptions too."""
    certificate: str
    """The certificate that this script has no model."""
