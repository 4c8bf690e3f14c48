"""HiGHS as the planner runs it. Importing this loads it."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

OPTIMAL, INFEASIBLE = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible


def new_solver(time_is_up: Callable[[], bool], **options: object) -> Any:
    """Run it on a thread of the planner's own: on a caller's, HiGHS may be set to other threads already."""
    solver = highspy.Highs()
    solver.silent()
    # HiGHS's own threads can hang a process at exit on Windows, and the other cores are in use.
    for name, value in {"threads": 1, **options}.items():
        solver.setOptionValue(name, value)
    for callback in (solver.cbIpmInterrupt, solver.cbSimplexInterrupt, solver.cbMipInterrupt):
        callback.subscribe(lambda event: event.interrupt(time_is_up()))
    return solver


def counting_model(
    columns: Iterable[Sequence[int]], costs: ArrayLike, least: ArrayLike, most: ArrayLike, whole: bool
) -> Any:
    """Choose how many of each column, at the least cost. A column lists its rows, each once for every use."""
    columns, height = list(columns), np.size(most)
    width, sizes = len(columns), np.array(list(map(len, columns)))
    rows = np.fromiter(chain.from_iterable(columns), np.int64)
    cells, entries = np.unique(np.repeat(np.arange(width), sizes) * height + rows, return_counts=True)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_, model.col_cost_ = width, height, np.asarray(costs, float)
    model.col_lower_, model.col_upper_ = np.zeros(width), np.full(width, np.inf)
    model.row_lower_, model.row_upper_ = np.full(height, least, float), np.asarray(most, float)
    model.a_matrix_.start_ = np.searchsorted(cells, height * np.arange(width + 1))
    model.a_matrix_.index_, model.a_matrix_.value_ = cells % height, entries.astype(float)
    if whole:
        model.integrality_ = [highspy.HighsVarType.kInteger] * width
    return model
