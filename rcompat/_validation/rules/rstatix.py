"""Where `pairwise_fisher_test` departs from rstatix."""

from itertools import combinations

from rcompat._calls import Call
from rcompat._input.pipeline import read_numbers
from rcompat._r.rstatix.pairwise_fisher_test import groups_in_rows
from rcompat._tables import Table, labels_of, values_of
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.kinds import PRINTOUT, Departure, Rules, by
from rcompat._validation.rules.shared import fisher_ties, search_tie
from rcompat._validation.rules.stats.fisher import GIVES_UP


def _repeats_a_label(call: Call, answer: Answer) -> bool:
    xtab = call.arguments.get("xtab")
    labels = labels_of(groups_in_rows(xtab))[0] or () if isinstance(xtab, Table) else ()
    return len(set(labels)) < len(labels)


def _ties(call: Call, roots: Values) -> list[bool]:
    groups = values_of(groups_in_rows(read_numbers(call.arguments["xtab"], "xtab"))).tolist()
    return [fisher_ties(first + second, call) for first, second in combinations(groups, 2)]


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
        search_tie(r"\$(estimate|conf\.(low|high))$", _ties),
        GIVES_UP._replace(route=None),
    ),
}
WITHOUT_QUIRKS = {"pairwise_fisher_test": by("pairwise_fisher_by_definition")}
