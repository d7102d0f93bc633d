"""The sources that the formulas of several subjects cite."""

from railspec.core.provenance import Basis, Provenance

COURSE_WORK = Provenance("public course work", Basis.SECONDARY)
