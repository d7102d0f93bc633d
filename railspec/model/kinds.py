"""The kinds of block that a file may declare."""

from railspec.model.comparison import Comparison
from railspec.model.line import Line
from railspec.model.method import Method
from railspec.model.norms import Norms
from railspec.model.prices import Prices
from railspec.model.report import Report
from railspec.model.route import Route
from railspec.model.schema import Declared
from railspec.model.section import Section
from railspec.model.stock import Locomotive, Wagon
from railspec.model.suburban import Suburban
from railspec.model.traction_tables import Frost
from railspec.model.train import Run, Train

KINDS: dict[str, type[Declared]] = {
    record.kind: record
    for record in (
        Locomotive,
        Wagon,
        Train,
        Line,
        Route,
        Run,
        Section,
        Suburban,
        Comparison,
        Method,
        Norms,
        Prices,
        Frost,
        Report,
    )
}
