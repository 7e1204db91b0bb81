"""Every measure of epi_2by2 worked out apart from rcompat, per unit and at the 95% level.

Variances come from numerical derivatives, score limits from a numerical fit of the likelihood,
and the exact methods from SciPy. The Mantel-Haenszel variances are the published formulas.
"""

from functools import cache, partial
from math import inf, nan

import numpy as np
from scipy import stats
from scipy.optimize import brentq

Z, TAIL = stats.norm.isf(0.025), 0.025
STEP = 1e-30j


def risk_ratio(a, b, c, d):
    return a * (c + d) / (c * (a + b))


def odds_ratio(a, b, c, d):
    return a * d / (b * c)


def risk_gap(a, b, c, d):
    return a / (a + b) - c / (c + d)


def rate_gap(a, b, c, d):
    return a / b - c / d


def whole_risk_gap(a, b, c, d):
    return risk_gap(a + c, b + d, c, d)


def variance(measure, table, random=(0, 1, 2, 3)):
    """By the delta method, each of the `random` cells being a Poisson count."""
    slopes = (measure(*(table + STEP * np.eye(4)[i])).imag / STEP.imag for i in random)
    return sum(slope**2 * table[i] for slope, i in zip(slopes, random, strict=True))


def log_variance(ratio, table, random=(0, 1, 2, 3)):
    return variance(ratio, table, random) / ratio(*table) ** 2


def around(estimate, spread):
    if not np.isfinite(estimate):
        return estimate, -inf, inf
    return estimate, estimate - Z * spread**0.5, estimate + Z * spread**0.5


def around_log(estimate, spread):
    return tuple(np.exp(around(np.log(estimate), spread)))


def wald(measure, table, random=(0, 1, 2, 3)):
    return around(measure(*table), variance(measure, table, random))


def wald_ratio(ratio, table):
    return around_log(ratio(*table), log_variance(ratio, table))


def best_risks(table, first_of, low, high):
    """The likeliest two risks among those with first = first_of(second)."""

    def slope(second):
        p = np.array([first_of(second + STEP), second + STEP])
        return (table[::2] @ np.log(p) + table[1::2] @ np.log(1 - p)).imag / STEP.imag

    low, high = low + 1e-12 * (high - low), high - 1e-12 * (high - low)
    second = low if slope(low) <= 0 else high
    if slope(low) > 0 > slope(high):
        second = brentq(slope, low, high, xtol=1e-300)
    return np.array([first_of(second), second])


def fit_ratio(table, ratio):
    return best_risks(table, lambda p: ratio * p, 0, min(1, 1 / ratio))


def fit_odds(table, psi):
    return best_risks(table, lambda p: psi * p / (1 - p + psi * p), 0, 1)


def fit_gap(table, gap):
    return best_risks(table, lambda p: p + gap, max(0, -gap), min(1, 1 - gap))


def deviate(table, risks, correction=0.0):
    """The signed root of Pearson's statistic. The correction is Cornfield's."""
    sizes = table[::2] + table[1::2]
    gaps, spreads = table[::2] - sizes * risks, sizes * risks * (1 - risks)
    root = np.sign(gaps[0] - gaps[1]) * (gaps**2 / spreads).sum() ** 0.5
    return root + correction * (1 / spreads).sum() ** 0.5


def score(measure, fit, table, correction=0.0):
    is_gap = fit is fit_gap
    scale, ends = (float, (-0.999, 0.999)) if is_gap else (np.exp, (-11, 11))

    def limit(side, end):
        def excess(x):
            return deviate(table, fit(table, scale(x)), -side * correction) - side * Z

        has_root = excess(ends[0]) > 0 > excess(ends[1])
        return scale(brentq(excess, *ends, xtol=1e-14)) if has_root else end

    return measure(*table), limit(1, -1 if is_gap else 0), limit(-1, 1 if is_gap else inf)


def conditional(table):
    result = stats.contingency.odds_ratio(table.astype(int).reshape(2, 2))
    return result.statistic, *result.confidence_interval()


def risk(x, y):
    return x / (x + y), *stats.binomtest(int(x), int(x + y)).proportion_ci()


def rate(x, time):
    return np.array([x, x and stats.gamma.ppf(TAIL, x), stats.gamma.isf(TAIL, x + 1)]) / time


def odds(x, y):
    counts = np.array([x, *stats.binom.ppf([TAIL, 1 - TAIL], x + y, x / (x + y))])
    return counts / (x + y - counts)


def rate_ratio(table):
    a, b, c, d = table
    shares = np.array(risk(a, c))
    return shares / (1 - shares) * d / b


def by_limits(frequency, table):
    a, b, c, d = table
    shares = 1 - np.divide(frequency(c, d), frequency(a + c, b + d))
    return shares[0], np.min(shares[1:]), np.max(shares[1:])


def jewell(frequency, table):
    """The delta method for the logarithm of 1 less the population's fraction."""
    rest = wald_ratio(lambda a, b, c, d: frequency(c, d) / frequency(a + c, b + d), table)
    return 1 - rest[0], 1 - rest[2], 1 - rest[1]


def holding(limits, substitute):
    return limits if limits[1] <= limits[0] <= limits[2] else substitute


def whole_rate_fraction(table):
    estimate, lower, upper = by_limits(rate, table)
    return estimate, min(lower, estimate), max(upper, estimate)


def chi_squared(statistic):
    return statistic, 1, stats.chi2.sf(statistic, 1) / 2, stats.chi2.sf(statistic, 1)


def pearson(table, correct):
    statistic = stats.chi2_contingency(table.reshape(2, 2), correct).statistic
    return *chi_squared(statistic), *[(statistic / table.sum()) ** 0.5] * (not correct)


def fisher(table):
    sides = "greater" if odds_ratio(*table) > 1 else "less", "two-sided"
    return nan, nan, *(stats.fisher_exact(table.reshape(2, 2), side).pvalue for side in sides)


def wald_test(ratio, table, random=(0, 1, 2, 3)):
    z = np.log(ratio(*table)) / log_variance(ratio, table, random) ** 0.5
    return z, stats.norm.sf(abs(z)), 2 * stats.norm.sf(abs(z))


def plain_risk(x, y):
    return x / (x + y)


def whole_gap(frequency, table, random):
    """Everyone less the unexposed, the two being taken as independent."""
    a, b, c, d = table
    return wald(frequency, np.array([a + c, b + d, c, d]), random)


CASES = 0, 2
OF_A_TABLE = {
    "RR.wald": partial(wald_ratio, risk_ratio),
    "RR.taylor": partial(wald_ratio, risk_ratio),
    "RR.score": partial(score, risk_ratio, fit_ratio),
    "RR.koopman": partial(score, risk_ratio, fit_ratio),
    "IRR.wald": rate_ratio,
    "OR.wald": partial(wald_ratio, odds_ratio),
    "OR.score": partial(score, odds_ratio, fit_odds),
    "OR.cfield": partial(score, odds_ratio, fit_odds, correction=0.5),
    "OR.mle": conditional,
    "ARisk.wald": partial(wald, risk_gap),
    "ARisk.score": partial(score, risk_gap, fit_gap),
    "ARate.wald": partial(wald, rate_gap, random=CASES),
    "PARisk.wald": partial(whole_gap, risk_gap, random=range(4)),
    "PARisk.piri": partial(wald, whole_risk_gap),
    "PARate.wald": partial(whole_gap, rate_gap, random=CASES),
    "PAFRisk.wald": partial(jewell, plain_risk),
    "PAFest.wald": partial(jewell, lambda x, y: x / y),
    "PAFRate.wald": whole_rate_fraction,
    "wald.rr": partial(wald_test, risk_ratio),
    "wald.or": partial(wald_test, odds_ratio),
    "wald.irr": partial(wald_test, odds_ratio, random=CASES),
    "chi2.uncor": partial(pearson, correct=False),
    "chi2.yates": partial(pearson, correct=True),
    "chi2.fisher": fisher,
}


def common_ratio(above, below, spread):
    return around_log(above.sum() / below.sum(), spread.sum() / (above.sum() * below.sum()))


def common_odds_ratio(a, b, c, d):
    """Robins, Breslow and Greenland (1986)."""
    n = a + b + c + d
    r, s, p = a * d / n, b * c / n, (a + d) / n
    terms = p * r / r.sum() ** 2 + (p * s + (1 - p) * r) / (r.sum() * s.sum())
    return around_log(r.sum() / s.sum(), (terms + (1 - p) * s / s.sum() ** 2).sum() / 2)


def common_gap(gap, weights, strata, spreads):
    shares = weights / weights.sum()
    return around(shares @ [gap(*table) for table in strata], shares**2 @ spreads)


def homogeneity(terms):
    return sum(terms), len(terms) - 1, stats.chi2.sf(sum(terms), len(terms) - 1)


def woolf(ratio, strata):
    logs = np.log([ratio(*table) for table in strata])
    weights = 1 / np.array([log_variance(ratio, table) for table in strata])
    return homogeneity(weights * (logs - np.average(logs, weights=weights)) ** 2)


def of_strata(strata):
    """The measures that are common to all strata. Greenland and Robins (1985), Sato (1989)."""
    a, b, c, d = strata.T
    n1, n0, n, cases = a + b, c + d, a + b + c + d, a + c
    time, weights = b + d, n1 * n0 / n
    risks = partial(common_gap, risk_gap, weights, strata)
    green = risks([variance(risk_gap, table) for table in strata])
    p = (n1**2 * c - n0**2 * a + n1 * n0 * (n0 - n1) / 2) / n**2
    sato = (green[0] * p.sum() + ((a * d + b * c) / (2 * n)).sum()) / weights.sum() ** 2
    psi = common_odds_ratio(a, b, c, d)
    null = stats.hypergeom(n, cases, n1)
    fits = [0.0 if psi[0] in (0, inf) else deviate(t, fit_odds(t, psi[0])) ** 2 for t in strata]
    return {
        "RR.mh.wald": common_ratio(a * n0 / n, c * n1 / n, (n1 * n0 * cases - a * c * n) / n**2),
        "IRR.mh.wald": common_ratio(a * d / time, c * b / time, cases * b * d / time**2),
        "OR.mh.wald": psi,
        "ARisk.mh.wald": risks(a * b / n1**2 / (n1 - 1) + c * d / n0**2 / (n0 - 1)),
        "ARisk.mh.green": green,
        "ARisk.mh.sato": around(green[0], sato),
        "ARate.mh.wald": common_gap(
            rate_gap, b * d / time, strata, [variance(rate_gap, t, CASES) for t in strata]
        ),
        "chi2.mh": chi_squared((a - null.mean()).sum() ** 2 / null.var().sum()),
        **dict.fromkeys(("wRR.homog", "RR.homog.woolf"), woolf(risk_ratio, strata)),
        **dict.fromkeys(("wOR.homog", "OR.homog.woolf"), woolf(odds_ratio, strata + 0.5)),
        **dict.fromkeys(("bOR.homog", "OR.homog.brday"), homogeneity(fits)),
    }


def e_value(estimate, lower, upper):
    """The ratio g at which the bound g² / (2g - 1) on confounding reaches the observed one."""

    def strength(ratio):
        if not 1 < ratio < inf:
            return max(ratio, 1)
        return brentq(lambda g: g * g / (2 * g - 1) - ratio, 1, 2 * ratio, xtol=1e-14)

    if estimate >= 1:
        return strength(estimate), strength(lower), nan
    return strength(1 / estimate), nan, strength(1 / upper)


@cache
@np.errstate(all="ignore")
def right_values(strata):
    """By name, one row of figures or one for each stratum. A stratum is (a, b, c, d)."""
    strata = np.array(strata, dtype=float)
    a, b, c, d = pooled = strata.sum(axis=0)
    values = {name: [row] for name, row in of_strata(strata).items()}
    for name, method in OF_A_TABLE.items():
        values[name.replace(".", ".strata.")] = [method(table) for table in strata]
        values[name.replace(".", ".crude.")] = [method(pooled)]
    for name, frequency in ("PAFRisk.crude.wald", risk), ("PAFest.crude.wald", odds):
        values[name] = [holding(by_limits(frequency, pooled), values[name][0])]
    for frequency in risk, rate, odds:
        rows = {"exposed": (a, b), "unexposed": (c, d), "total": (a + c, b + d)}
        values |= {f"{frequency.__name__}.{row}": [frequency(*rows[row])] for row in rows}
    values = {name: np.array(rows, dtype=float) for name, rows in values.items()}
    for name, ratio in {
        "AFRisk.strata.wald": "RR.strata.wald",
        "AFRisk.crude.wald": "RR.crude.score",
        "AFRate.strata.wald": "IRR.strata.wald",
        "AFRate.crude.wald": "IRR.crude.wald",
        "AFest.strata.wald": "OR.strata.mle",
        "AFest.crude.wald": "OR.crude.score",
    }.items():
        values[name] = 1 - 1 / values[ratio]
    for name, rows in list(values.items()):
        family, scope, *_ = name.split(".")
        if family == "ARisk":
            limits = np.sort(1 / rows[:, 1:])
            values[name.replace("ARisk", "NNT")] = np.column_stack([1 / rows[:, 0], limits])
        if name == f"RR.{scope}.wald":
            values[f"E.{scope}.wald"] = np.array([e_value(*row) for row in rows])
        if name.endswith("mh.wald"):
            ratio = values[f"{family}.crude.wald"][0, 0] / rows[0, 0]
            values[f"{family}.confounding"] = np.array([[ratio, nan, nan]])
        if name in ("AFest.crude.wald", "PAFest.crude.wald"):
            values[f"{family}.crude.shown"] = rows
    return values | {"P" + name[1:]: rows for name, rows in values.items() if name[:3] == "RR."}
