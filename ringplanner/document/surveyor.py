"""Keeping the list of problems, and the default routes, up with the edits."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QObject, Signal

from ringplanner.document.document import Document
from ringplanner.document.job import Job
from ringplanner.document.problems import Problem, Survey, router_for, survey
from ringplanner.model.network import Network
from ringplanner.planning.progress import Progress, Stopped
from ringplanner.planning.routing import Router


def _same_plant(one: Network, other: Network) -> bool:
    return one.plant_signature == other.plant_signature and list(one.node_by_id) == list(other.node_by_id)


class RouterCache:
    """A router remembers its answers, so it is kept for as long as the plant stays the same."""

    def __init__(self) -> None:
        self._made: tuple[Network, Router] | None = None

    def get(self, network: Network) -> Router:
        if self._made is None or not (self._made[0] is network or _same_plant(self._made[0], network)):
            self._made = network, router_for(network)
        self._made = network, self._made[1]
        return self._made[1]


class Surveyor(QObject):
    """Surveys run in the background, one at a time. An edit stops the one under way."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._routers = document, RouterCache()
        self._survey = Survey(document.network, (), {})
        self._job: Job | None = None
        document.replaced.connect(self._forget)
        document.changed.connect(self._catch_up)

    @property
    def current(self) -> bool:
        surveyed, network = self._survey.network, self._document.network
        return surveyed is network or (
            _same_plant(surveyed, network) and surveyed.lightpaths == network.lightpaths
        )

    @property
    def problems(self) -> Sequence[Problem]:
        return self._survey.problems

    def routes(self) -> Mapping[str, tuple[str, ...]]:
        """Each lightpath's links from a to b: fixed, or its default route as far as that is known."""
        network = self._document.network
        same_links = self._survey.network.plant_signature[0] == network.plant_signature[0]
        defaults = self._survey.default_routes if same_links else {}
        return {
            path.id: links
            for path in network.lightpaths
            if (links := path.links or defaults.get((path.a, path.b)))
        }

    def close(self) -> None:
        if self._job:
            self._job.abandon(wait_seconds=2)
            self._job = None

    def _forget(self) -> None:
        self._survey = Survey(Network(), (), {})

    def _catch_up(self) -> None:
        if self._job:
            self._job.stop.set()
        elif not self.current:
            network = self._document.network
            self._job = Job(
                lambda job: survey(network, self._routers.get(network), Progress(stop=job.stop)), self
            )
            self._job.finished.connect(self._finish)

    def _finish(self) -> None:
        job, self._job = self._job, None
        assert job
        if job.error and not isinstance(job.error, Stopped):
            failure = Problem("Not checked", "", str(job.error), self._document.selection)
            self._survey = Survey(self._document.network, [failure], {})
        elif not job.error:
            self._survey = job.result
        self._catch_up()
        self.changed.emit()
