"""Where `epi_tests` departs from epiR."""

from rcompat._validation.rules.kinds import PRINTOUT, Departure, Rules, Tolerance, by, overflows
from rcompat._validation.rules.shared import is_missing

_OVERFLOW = Departure(
    "epi-tests-overflow",
    rf"\$detail\$|^{PRINTOUT}$",
    "epiR multiplies counted rows as 32-bit integers, and so loses the diagnostic odds ratio.",
    overflows,
    route="tab <- res$tab; dat <- dat + 0; res <- eval(CALL); res$tab <- tab",
    cells=is_missing,
)


_TINY_LIMIT = Tolerance(
    r"\$lower$",
    "epiR's exact lower limit has an error of 1e-16, which shows if the limit is below 1e-7.",
    "1.1e-16 absolute",
    cap=0.0,
    floor=2.3e-16,
)


RULES: Rules = {
    "epi_tests": (_OVERFLOW, _TINY_LIMIT),
}
WITHOUT_QUIRKS = {"epi_tests": by("epi_tests_without_faults")}
