"""What the interpretation of a field gives, whether its wells are in memory or in files."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from welly_petro.errors import Note
from welly_petro.field.maps import FieldMap, make_map
from welly_petro.field.naming import STANDARDIZATION, SUMMARY, inputs_in
from welly_petro.field.plan import Failure
from welly_petro.field.scale import Scale
from welly_petro.field.summary import table_units
from welly_petro.io import write_table
from welly_petro.io.files import save_figure
from welly_petro.language import Words
from welly_petro.results.display import notebook_html
from welly_petro.results.pay import WHOLE
from welly_petro.results.saving import check_table_format, free_paths
from welly_petro.results.tables import titled
from welly_petro.results.terminal import formatted

_MOST_ROWS = 20
_SHOWN = {"gross": 1, "net": 1, "pay": 1, "phi": 3, "kg": 3, "gas_column": 2}


@dataclass(eq=False, repr=False, kw_only=True)
class Outcome:
    """The field table, and what went wrong on the way to it.

    Attributes:
        summary: A DataFrame with a row for each well and zone.
        failures: The wells that gave no result, each with its cause.
        scale: The standardisation, if one was asked for.
        sources: The files that were read, which nothing will overwrite.
    """

    summary: Any
    failures: list[Failure] = field(default_factory=list)
    scale: Scale | None = None
    sources: tuple[Path, ...] = ()

    def map(
        self, column: str, *, zone: str | None = None, reach: float | None = None, **options: Any
    ) -> FieldMap:
        """Contour a column of the field table.

        Args:
            column: What to map, such as `gas_column`.
            zone: Whose rows to take; by default `all`.
            reach: Metres from a well beyond which the map is blank.
            **options: The rest of `make_map`'s.

        Returns:
            A `FieldMap`.

        Example:
            field.map("gas_column", zone="Store")
        """
        made = make_map(self.summary, column, zone=zone, reach=reach, **options)
        made.sources += self.sources
        return made

    def save_tables(
        self, folder: str | Path, *, table_format: str = "csv", encoding: str = "utf-8"
    ) -> list[Path]:
        """Write the field table, and the standardisation's table and histograms.

        Args:
            folder: Where to write.
            table_format: `csv` or `xlsx`.
            encoding: The text encoding of the files.

        Returns:
            The paths that were written.

        Example:
            field.save_tables("out")
        """
        check_table_format(table_format)
        inputs, endings = inputs_in(Path(folder), self.sources), {"table": f".{table_format}"}
        written = [free_paths(Path(folder), SUMMARY, endings, inputs)["table"]]
        write_table(self.summary, written[0], units=table_units(self.summary), encoding=encoding)
        if self.scale:
            paths = free_paths(Path(folder), STANDARDIZATION, endings | {"plot": ".png"}, inputs)
            write_table(self.scale.table, paths["table"], encoding=encoding)
            save_figure(self.scale.plot(), paths["plot"])
            written += paths.values()
        return written

    def report(self, zone: str = WHOLE, more: Iterable[str] = ()) -> str:
        """Return the pay of each well in one zone: about a screenful.

        Args:
            zone: Its name; by default the whole interval.
            more: Further columns of the field table.

        Returns:
            Lines for a terminal.

        Example:
            print(field.report("Store"))
        """
        rows = self.summary[self.summary["zone"] == zone]
        if rows.empty:
            return "No well was interpreted."
        decimals = _SHOWN | dict.fromkeys(more, 2)
        shown = formatted(rows.head(_MOST_ROWS).rename(columns={"depth_unit": "unit"}), decimals)
        text: str = shown[["well", "zone", "unit", *decimals]].to_string(index=False)
        rest = len(rows) - len(shown)
        return f"{text}\nand {rest} more in the field table" if rest else text

    def __repr__(self) -> str:
        return "\n".join([self.report(), *(f"Failed: {failure}" for failure in self.failures)])

    def _repr_html_(self) -> str:
        units = set(self.summary.get("depth_unit", ()))
        failed = [Note("warning", f"Failed: {failure}", "well_failed") for failure in self.failures]
        title = f"{self.summary['well'].nunique() if units else 0} wells"
        return notebook_html(title, self.shown_tables(Words(fluid="hydrocarbon")), failed)

    def shown_tables(self, words: Words) -> list[pd.DataFrame]:
        """Make the field table ready to be shown: its main columns, rounded and with units.

        Args:
            words: The language and the terms.

        Returns:
            A DataFrame for each depth unit.

        Example:
            field.shown_tables(field[0].words())
        """
        groups = self.summary.groupby("depth_unit", sort=False) if len(self.summary) else ()
        return [
            titled(rows.drop(columns="pay_tvd", errors="ignore"), words, unit)
            for unit, rows in groups
        ]
