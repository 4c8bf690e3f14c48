"""Columns that are as wide as the names in them."""

from heapq import nlargest

from ringplanner.ui.grids.table import Table, shown

MOST_MEASURED = 30


def keep_whole(table: Table, *titles: str) -> None:
    """The table scrolls sideways where it must. Its last column takes any room that is left."""

    def fit() -> None:
        for number, column in enumerate(table.table.columns):
            if column.title in titles:
                texts = nlargest(MOST_MEASURED, {shown(column.value(r)) for r in table.table.rows}, key=len)
                widest = max(map(table.fontMetrics().horizontalAdvance, (column.title, *texts)))
                table.setColumnWidth(number, widest + 18)

    table.horizontalHeader().setStretchLastSection(True)
    table.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
    table.table.modelReset.connect(fit)
