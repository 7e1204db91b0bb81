"""Where `mcnemar_exact` departs from exact2x2."""

from rcompat._validation.rules.kinds import PRINTOUT, Departure, Rules, by

_CONCORDANT = Departure(
    "mcnemar-exact-concordant",
    rf"@|alternative$|^{PRINTOUT}$",
    "With no discordant pair, exact2x2 gives a bare list that lacks some fields; rcompat gives "
    "the usual result.",
    lambda call, answer: "res$alternative" not in answer.fields,
    route=by("mcnemar_exact_by_recipe"),
)


_HUGE_LIMITS = Departure(
    "mcnemar-exact-limits",
    rf"(conf\.int|estimate)$|^{PRINTOUT}$",
    "exact2x2's limits of a huge odds ratio lose their digits in 1 - p; rcompat's keep them.",
    lambda call, answer: any(1e6 < x < 1e300 for x in answer.fields.get("res$conf.int", ())),
    route=by("mcnemar_exact_by_recipe"),
)


RULES: Rules = {
    "mcnemar_exact": (_CONCORDANT, _HUGE_LIMITS),
}
