"""What several views need to know of the current design. For a large one it is worked out on a thread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, QTimer, Signal

from ringplanner.analysis import summary
from ringplanner.analysis.answers import Answer, answers
from ringplanner.analysis.cut_over import Step, cut_over, savings
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.fill import Fill, fill_of
from ringplanner.analysis.light.summary import call_for_light, light_text
from ringplanner.analysis.materials import Costs, Line, bill_of_materials, costs
from ringplanner.analysis.spending import Spending
from ringplanner.analysis.warnings import warnings
from ringplanner.document.document import Document
from ringplanner.document.hops import Hop, hops_of
from ringplanner.document.job import Job
from ringplanner.model import Design, Network

MOST_ITEMS_AT_ONCE, PAUSE_MILLISECONDS = 600, 100


@dataclass(frozen=True)
class Facts:
    exposure: Exposure = field(default_factory=lambda: Exposure(0, {}, (), (), ()))
    bill: Sequence[Line] = ()
    costs: Costs | None = None
    warnings: Sequence[str] = ()
    fills: Mapping[str, Fill] = field(default_factory=dict)
    carried_by_hand_offs: int = 0
    hops: Mapping[str, Hop] = field(default_factory=dict)
    light: str = ""
    # With light off: what in the data calls for it.
    call_for_light: str = ""
    spending: Spending = field(default_factory=Spending)
    steps: Sequence[Step] = ()
    # What the cut-over saves, if there is one.
    saved: str = ""
    answers: Sequence[Answer] = ()

    @staticmethod
    def of(network: Network, design: Design) -> "Facts":
        bill = bill_of_materials(network, design)
        money = costs(network, design, bill)
        steps = cut_over(network, design)
        return Facts(
            Exposure.of(network, design),
            bill,
            money,
            warnings(network, design),
            # A lightpath, and so its wavelength, may have the name of a ring.
            {each.id: fill_of(network, design, each) for each in reversed(design.bearers)},
            summary.carried_by_hand_offs(network, design),
            hops_of(network, design),
            light_text(network, design),
            call_for_light(network, design),
            Spending.of(network, design, bill) if money else Spending(),
            steps,
            savings(network, design).text if steps else "",
            answers(network, design),
        )


class Findings(QObject):
    """`facts` are blank while they are not `ready`."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.facts, self.ready = document, Facts(), True
        self._subject: tuple[Design | None, object] = None, None
        self._job: Job | None = None
        # The design is painted first: painting is several times slower beside a busy thread.
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._start)
        document.changed.connect(self._follow)
        document.replaced.connect(self._follow)

    def close(self) -> None:
        self._pause.stop()
        if self._job:
            self._job.abandon()
        self._job = None

    def _follow(self) -> None:
        network, design = self._document.network, self._document.design
        fibre = [(link.loss, link.spare_fibres) for link in network.links]
        besides = network.settings, network.catalogue, network.inventory, network.spares, fibre
        if design is self._subject[0] and (design is None or besides == self._subject[1]):
            return
        self.close()
        self._subject = (design, besides)
        self.ready = (
            not design or len(network.demand.service_by_id) + len(network.links) <= MOST_ITEMS_AT_ONCE
        )
        self.facts = Facts.of(network, design) if design and self.ready else Facts()
        if not self.ready:
            self._pause.start()
        self.changed.emit()

    def _start(self) -> None:
        network, design = self._document.network, self._document.design
        assert design
        self._job = Job(lambda _: Facts.of(network, design), self)
        self._job.finished.connect(self._take)

    def _take(self) -> None:
        assert self._job
        if self._job.error:
            self.facts = Facts(warnings=self._job.error.problems)
        else:
            self.facts, self.ready = self._job.result, True
        self._job = None
        self.changed.emit()
