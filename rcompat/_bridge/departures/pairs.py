"""Where `mcnemar_exact` departs from exact2x2."""

from rcompat._bridge.rules import PRINTOUT, Departure

DEPARTURES = [
    Departure(
        "mcnemar-exact-concordant",
        "mcnemar_exact",
        rf"@|alternative$|^{PRINTOUT}$",
        "With no discordant pair, exact2x2 gives a bare list that lacks some fields; rcompat gives "
        "the usual result.",
        lambda call, answer: "res$alternative" not in answer.fields,
    ),
    Departure(
        "mcnemar-exact-limits",
        "mcnemar_exact",
        rf"(conf\.int|estimate)$|^{PRINTOUT}$",
        "exact2x2's limits of a huge odds ratio lose their digits in 1 - p; rcompat's keep them.",
        lambda call, answer: any(1e6 < x < 1e300 for x in answer.fields.get("res$conf.int", ())),
    ),
]
