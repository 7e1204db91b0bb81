"""epiR 2.0.76 no longer stops on strata with the outcome in rows."""

from rcompat._r.epir.releases.designs import Change, Grid

_BY_ROWS = Grid(("   Exposed +", "   Exposed -"), ("Outcome +", "Outcome -", "Total"))

CHANGES = (Change(("cohort.time by stratum",), settings={"by_rows": _BY_ROWS}),)
