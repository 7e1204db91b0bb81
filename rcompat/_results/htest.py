"""R's htest: the one record and the one printout that serve every test."""

from __future__ import annotations

from typing import Any

from rcompat._lazy import pd
from rcompat._results.result import Result
from rcompat._results.values import ConfInt, Number
from rcompat._settings import current, using
from rcompat._tables import Table
from rcompat._text import layout
from rcompat._text.numbers import format_number, format_numbers, format_p_values

_RELATIONS = {"two.sided": "not equal to", "less": "less than", "greater": "greater than"}


def p_value_phrase(p_value: float) -> str:
    text = format_p_values([p_value], max(1, current().digits - 3))[0]
    return f"p-value {text}" if text.startswith("<") else f"p-value = {text}"


def _named_vector(value: Number | Table) -> list[str]:
    if isinstance(value, Table):
        return repr(value).split("\n")
    return layout.named_vector([layout.escaped(value.name)], [format_number(value)])


class HTest(Result):
    """The result of a test. A field that R leaves out for this input is None."""

    statistic: Number | None
    parameter: Number | None
    p_value: float
    p_value_se: float | None
    conf_int: ConfInt | None
    estimate: Number | Table | None
    null_value: Number | Table | None
    alternative: str | None
    method: str
    data_name: str

    def _figures(self) -> str:
        figures = [
            f"{number.name} = {format_number(number, max(1, current().digits - 2))}"
            for number in (self.statistic, self.parameter)
            if number is not None
        ]
        return ", ".join([*figures, p_value_phrase(self.p_value)])

    def _hypothesis(self, alternative: str, option: int) -> list[str]:
        null = self.null_value
        if isinstance(null, Number):
            claim = f"true {null.name} is {_RELATIONS[alternative]} {format_number(null, option)}"
            return [f"alternative hypothesis: {claim}"]
        values = [] if null is None else ["null values:", *_named_vector(null)]
        return [f"alternative hypothesis: {alternative}", *values]

    def _level(self, interval: ConfInt, option: int) -> str:
        rounds = self._call.settings.r_is_at_least("4.6")
        digits = max(1, current().digits - 4) if rounds else option
        return format_number(100 * interval.conf_level, digits)

    def _lines_to(self, digits: int) -> list[str]:
        option = current().digits
        with using(digits=digits):
            return self._laid_out(option)

    def _lines(self, path: str = "") -> list[str]:
        return self._laid_out(current().digits)

    def _laid_out(self, option: int) -> list[str]:
        """`option` is the option digits, which a few numbers follow whatever print() is given."""
        lines = ["", *layout.wrap(self.method, "\t"), "", f"data:  {self.data_name}"]
        lines += layout.wrap(self._figures())
        if self.alternative is not None:
            lines += self._hypothesis(self.alternative, option)
        if (interval := self.conf_int) is not None:
            lines.append(f"{self._level(interval, option)} percent confidence interval:")
            lines.append(" " + " ".join(format_numbers(interval)))
        if self.estimate is not None:
            lines += ["sample estimates:", *_named_vector(self.estimate)]
        return [*lines, ""]

    def tidy(self) -> pd.DataFrame:
        """One row, with the columns of R's broom::tidy."""
        row: dict[str, Any] = {}
        if isinstance(estimates := self.estimate, Table):
            row = {f"estimate{place + 1}": value for place, value in enumerate(estimates.tolist())}
        for key in ("estimate", "statistic", "p.value", "p.value.se", "parameter"):
            if isinstance(value := self.get(key), float):
                row[key] = float(value)
        if self.conf_int is not None:
            row["conf.low"], row["conf.high"] = self.conf_int
        row["method"] = self.method.strip()
        if self.alternative is not None:
            row["alternative"] = self.alternative
        return pd.DataFrame([row])
