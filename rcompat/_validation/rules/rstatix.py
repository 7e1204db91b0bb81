"""Where the functions of rstatix depart from R, and their looser tolerances."""

from rcompat._calls import Call
from rcompat._r.rstatix.pairwise_fisher_test import groups_in_rows
from rcompat._tables import Table, labels_of
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import PRINTOUT, Departure, Rules, by
from rcompat._validation.rules.shared import search_tie
from rcompat._validation.rules.stats import fisher as fisher_departures


def _repeats_a_label(call: Call, answer: Answer) -> bool:
    xtab = call.arguments.get("xtab")
    labels = labels_of(groups_in_rows(xtab))[0] or () if isinstance(xtab, Table) else ()
    return len(set(labels)) < len(labels)


RULES: Rules = {
    "pairwise_fisher_test": (
        Departure(
            "pairwise-fisher-printout",
            f"^{PRINTOUT}$",
            "R prints a tibble; rcompat gives a DataFrame, which pandas prints in its own way.",
            own_words="# A tibble",
        ),
        Departure(
            "pairwise-fisher-labels",
            "^res|^refuses$",
            "rstatix passes over a group whose label has been used before; rcompat keeps it.",
            _repeats_a_label,
            route=by("pairwise_fisher_by_position"),
        ),
        search_tie(r"\$(estimate|conf\.(low|high))$"),
        fisher_departures.GIVES_UP,
    ),
}
