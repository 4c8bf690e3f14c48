"""What the integer programs share: every pair's load is carried, and every site has its ADMs."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import highspy
import numpy as np

from ringplanner.planning.circuits.bound.pieces import Built, Piece
from ringplanner.planning.circuits.demands import Pair
from ringplanner.planning.highs import INFEASIBLE, OPTIMAL, new_solver

Terms = Iterable[tuple[int, float]]
# Well above the solver's own tolerances.
MARGIN = 1e-3
# HiGHS cannot be stopped within the first step of an integer program, so a larger one is solved in fractions.
MOST_VARIABLES_IN_WHOLE_NUMBERS = 3500
RELAXED = {"solve_relaxation": True, "solver": "ipm", "run_crossover": "off"}
# Only the bound is wanted, so no effort goes to finding solutions.
IN_WHOLE_NUMBERS = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1 - 10 * MARGIN,
    "mip_heuristic_effort": 0.0,
    **{
        f"mip_heuristic_run_{name}": False
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
    },
}


class Clock(NamedTuple):
    is_up: Callable[[], bool]
    seconds_left: Callable[[], float]


def rounded_up(bound: float) -> int:
    return math.ceil(bound - MARGIN) if math.isfinite(bound) else 0


class Model:
    """Variables and rows, as HiGHS takes them."""

    def __init__(self) -> None:
        self._columns: list[tuple[float, float, float, bool]] = []
        self._rows: list[tuple[list[tuple[int, float]], float, float]] = []

    def variable(
        self, cost: float = 0.0, least: float = 0.0, most: float = math.inf, whole: bool = False
    ) -> int:
        self._columns.append((cost, least, most, whole))
        return len(self._columns) - 1

    def row(self, terms: Terms, least: float = -math.inf, most: float = 0.0) -> None:
        self._rows.append((list(terms), least, most))

    def absorb(self, other: "Model") -> int:
        """Take in its variables and rows. The result is to be added to the numbers of its variables."""
        shift = len(self._columns)
        self._columns += other._columns
        self._rows += (([(n + shift, v) for n, v in terms], low, high) for terms, low, high in other._rows)
        return shift

    @property
    def is_small(self) -> bool:
        return len(self._columns) <= MOST_VARIABLES_IN_WHOLE_NUMBERS

    def _model(self) -> Any:
        model, columns = highspy.HighsLp(), np.array(self._columns)
        model.num_col_, model.num_row_ = len(columns), len(self._rows)
        model.col_cost_, model.col_lower_, model.col_upper_ = columns.T[:3]
        model.integrality_ = [highspy.HighsVarType(int(whole)) for whole in columns[:, 3]]
        model.row_lower_, model.row_upper_ = np.array([row[1:] for row in self._rows], float).T
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = np.cumsum([0, *(len(terms) for terms, *_ in self._rows)])
        matrix.index_ = [column for terms, *_ in self._rows for column, _ in terms]
        matrix.value_ = [value for terms, *_ in self._rows for _, value in terms]
        return model


class Program(Model):
    """New rings are added as variables that `carries` and `adms_at` name. Loads are shares of the pair's."""

    def __init__(self, piece: Piece) -> None:
        super().__init__()
        self.piece = piece
        self.carries: dict[Pair, list[tuple[int, float]]] = {pair: [] for pair in piece.loads}
        self.adms_at: list[list[int]] = [[] for _ in range(piece.size)]
        self.rings: list[int] = []
        for ring in piece.built:
            self._add_built(ring)

    def _add_built(self, ring: Built) -> None:
        loads, grown = self.piece.loads, {site: self.variable(most=1, whole=True) for site in ring.passes}
        taken = {pair: self.variable(most=most / loads[pair]) for pair, most in ring.fitting.items()}
        for site, adm in grown.items():
            self.adms_at[site].append(adm)
        for pair, share in taken.items():
            self.carries[pair].append((share, 1.0))
            for end in grown.keys() & pair:
                self.row([(share, 1), (grown[end], -1)])
        self.row(((adm, 1) for adm in grown.values()), most=ring.further_adms)
        self.row(((share, loads[pair]) for pair, share in taken.items()), most=ring.room)
        for site, drop in ring.drops.items():
            self.row(((share, loads[pair]) for pair, share in taken.items() if site in pair), most=drop)

    def solve(self, below: int, clock: Clock, proved: Callable[[int], None]) -> None:
        """Tell `proved` each bound as it is found. It seeks only designs of fewer ADMs than `below`."""
        for terms in self.carries.values():
            self.row(terms, 1, math.inf)
        totals = [self.variable(1, least, whole=True) for least in self.piece.site_bounds]
        for total, adms in zip(totals, self.adms_at, strict=True):
            self.row([(total, -1), *((adm, 1) for adm in adms)], least=0)
        self.row(((ring, 1) for ring in self.rings), self.piece.fewest_rings, math.inf)
        if self.is_small:
            self.row(((total, 1) for total in totals), most=below - 1)
        options = IN_WHOLE_NUMBERS if self.is_small else RELAXED
        solver = new_solver(clock.is_up, time_limit=max(0.01, clock.seconds_left()), **options)
        solver.cbMipInterrupt.subscribe(
            lambda event: proved(min(below, rounded_up(event.data_out.mip_dual_bound)))
        )
        solver.passModel(self._model())
        solver.run()
        if solver.getModelStatus() == INFEASIBLE and self.is_small:
            proved(below)
        elif solver.getModelStatus() == OPTIMAL:
            proved(
                rounded_up(solver.getInfo().mip_dual_bound if self.is_small else solver.getObjectiveValue())
            )
