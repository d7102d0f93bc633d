"""Where a figure comes from, and how far it can be trusted."""

from enum import StrEnum

from attrs import field

from railspec.core.classes import frozen
from railspec.core.i18n import N_, _


class Basis(StrEnum):
    GIVEN = "given"
    VERIFIED = "verified"
    QUOTED = "quoted"
    SECONDARY = "secondary"
    DERIVED = "derived"
    ESTIMATED = "estimated"
    RECALLED = "recalled"
    BORROWED = "borrowed"

    @property
    def binding(self) -> bool:
        """Only a verified or quoted limit, or the user's own, can make an error."""
        return self in (Basis.GIVEN, Basis.VERIFIED, Basis.QUOTED)

    @property
    def meaning(self) -> str:
        return _(_MEANINGS[self])


_MEANINGS = {
    Basis.GIVEN: N_("supplied by the author of the source file"),
    Basis.VERIFIED: N_("read in the norm's own text"),
    Basis.QUOTED: N_("as university teaching manuals quote the norm"),
    Basis.SECONDARY: N_("from public course work or calculation programs"),
    Basis.DERIVED: N_("computed from quoted figures"),
    Basis.ESTIMATED: N_("from a physical rule of thumb"),
    Basis.RECALLED: N_("recalled by a language model, and seen in no source"),
    Basis.BORROWED: N_("taken from another norm's nearest category"),
}


@frozen
class Provenance:
    source: str = ""
    basis: Basis = Basis.GIVEN
    confirmed: bool = field(default=False, eq=False, repr=False)
    """Its author says that it is right, however unusual."""

    def with_basis(self, basis: Basis | None) -> "Provenance":
        """The same source, for a row of a table that may state a basis of its own."""
        return Provenance(self.source, basis or self.basis)

    def __str__(self) -> str:
        basis = _(self.basis.value)
        return f"{_(self.source)} ({basis})" if self.source else basis
