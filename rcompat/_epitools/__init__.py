"""epitools' oddsratio and riskratio."""

__all__: list[str] = []
