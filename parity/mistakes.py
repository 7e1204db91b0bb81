"""The mistakes that people make in a port, as general rules on its syntax tree.

A rule looks at one node and offers source text to put in its place. No rule knows a port.
"""

import ast
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import pandas as pd

# For each statistical function, arguments that a port might pass although R was given none.
_STRAY_OPTIONS = {
    "chi2_contingency": ["correction=False", "lambda_='log-likelihood'"],
    "chisquare": ["ddof=1"],
    "fisher_exact": ["alternative='less'"],
    "binomtest": ["alternative='greater'", "p=0.4"],
    "ttest_ind": ["equal_var=False", "alternative='less'", "trim=0.1"],
    "ttest_rel": ["alternative='greater'"],
    "mannwhitneyu": ["use_continuity=False", "alternative='greater'", "method='exact'"],
    "wilcoxon": ["method='approx'", "alternative='less'"],
    "pearsonr": ["alternative='less'"],
    "spearmanr": ["alternative='greater'"],
    "mcnemar": ["correction=False"],
    "proportions_ztest": ["alternative='larger'"],
    "proportion_confint": ["alpha=0.1"],
    "confint_proportions_2indep": ["alpha=0.1"],
    "confidence_interval": ["confidence_level=0.99"],
    "proportion_ci": ["method='wilson'", "confidence_level=0.9"],
    "oddsratio_pooled_confint": ["alpha=0.1"],
    "conf_int": ["alpha=0.1"],
    "fit": ["cov_type='HC1'"],
}
_TWO_SAMPLES = {"ttest_ind", "ttest_rel", "mannwhitneyu", "wilcoxon"}
_OF_A_TABLE = {"chi2_contingency", "fisher_exact", "odds_ratio", "mcnemar", "Table2x2"}
# The position of a denominator among the arguments.
_DENOMINATORS = {
    "binomtest": 1,
    "binom_test": 1,
    "relative_risk": 3,
    "proportions_ztest": 1,
    "proportions_chisquare": 1,
    "proportion_confint": 1,
    "confint_proportions_2indep": 1,
}
_STATISTICAL = {
    *_STRAY_OPTIONS,
    *_OF_A_TABLE,
    *_DENOMINATORS,
    *("ttest_1samp", "kruskal", "shapiro", "false_discovery_control", "multipletests"),
    *("test_null_odds", "oddsratio_confint", "glm", "GLM"),
}
# These arguments of a statistical function carry data, or change no number.
_NOT_OPTIONS = {"offset", "axis", "disp"}
_OTHER_CHOICE = {
    "greater": "less",
    "less": "greater",
    "smaller": "larger",
    "bh": "by",
    "by": "bh",
    "holm": "hommel",
    "bonferroni": "holm",
    "exact": "asymptotic",
    "asymptotic": "exact",
    "approx": "exact",
    "conditional": "sample",
    "wilson": "agresti_coull",
    "wald": "newcomb",
}
# Functions that people take for one another. `{0}` is the first argument and `{all}` is all that
# are given by position. A result is dressed in the attributes of the one that it stands in for.
_LOOKALIKES = {
    "chi2_contingency": [
        "_Chi2(*_stats.fisher_exact({0}), 1, None)",
        # The shape is forced, because one column of a wider table would be other data as well.
        "_Chi2(*_prop.proportions_ztest((t := _np.reshape({0}, (2, 2)))[:, 0], t.sum(1)), 1, 0)",
    ],
    "fisher_exact": ["_Test(*_stats.chi2_contingency({0})[:2])"],
    "mcnemar": ["_stats.chi2_contingency({0})"],
    "binomtest": ["_Test(*_prop.proportions_ztest({all}, value=0.7))"],
    "binom_test": ["_prop.proportions_ztest({all}, value=0.1, alternative='smaller')[1]"],
    "proportions_ztest": ["_stats.fisher_exact(_np.column_stack([{0}, {1} - {0}]))"],
    "ttest_ind": ["_stats.mannwhitneyu({all}, nan_policy='omit')"],
    "ttest_rel": ["_stats.ttest_ind({all})", "_stats.wilcoxon({all})"],
    "mannwhitneyu": ["_stats.ranksums({all})", "_stats.ttest_ind({all})"],
    "wilcoxon": ["_stats.mannwhitneyu({all})", "_stats.ttest_rel({all})"],
    "kruskal": ["_stats.f_oneway({all})"],
    "shapiro": ["_stats.normaltest({all})"],
    "pearsonr": ["_stats.spearmanr({all})"],
    "spearmanr": ["_stats.pearsonr(*_pd.concat([{all}], axis=1).dropna().to_numpy().T)"],
    "multipletests": ["(None, _stats.false_discovery_control({0}))"],
    "Logit": ["_sm.Probit({all}, missing='drop')", "_sm.OLS({all}, missing='drop')"],
    "GLM": ["_sm.OLS({all})"],
    "glm": ["_sm.OLS.from_formula({all})"],
    "OLS": ["_sm.RLM({all})"],
}
# What the replacements need. A mutant begins with those lines whose names it uses.
PRELUDE = {
    "_stats": "import scipy.stats as _stats",
    "_np": "import numpy as _np",
    "_pd": "import pandas as _pd",
    "_sm": "import statsmodels.api as _sm",
    "_prop": "import statsmodels.stats.proportion as _prop",
    "_Test": "_Test = __import__('collections').namedtuple('T', 'statistic pvalue')",
    "_Chi2": "_Chi2 = __import__('collections').namedtuple('T', 'statistic pvalue dof expected')",
    "_passes": "_passes = __import__('itertools').count(1)",
}


class Context(NamedTuple):
    """`aliases` maps a name in the port to the imported one, and `files` a path to its data."""

    aliases: Mapping[str, str]
    files: Mapping[str, pd.DataFrame]

    def called(self, node: ast.AST) -> str:
        if not isinstance(node, ast.Call):
            return ""
        name = ast.unparse(node.func).rpartition(".")[2]
        return self.aliases.get(name, name)

    def columns_like(self, name: str) -> Iterator[str]:
        """The other columns of the same file that could be taken for this one."""
        for frame in self.files.values():
            if name in frame:
                alike = [other for other in frame if _sort(frame[other]) == _sort(frame[name])]
                yield from (str(other) for other in alike if other != name)


def _sort(column: "pd.Series[float]") -> tuple[bool, bool]:
    return pd.api.types.is_numeric_dtype(column), column.nunique() == 2


def _with_argument(call: ast.Call, position: int, template: str) -> str:
    arguments = [ast.unparse(argument) for argument in (*call.args, *call.keywords)]
    arguments[position] = template.format(f"({arguments[position]})")
    return f"{ast.unparse(call.func)}({', '.join(arguments)})"


def _with_keywords(call: ast.Call, *added: str, without: str | None = None) -> str:
    kept = [keyword for keyword in call.keywords if keyword.arg != without]
    arguments = [*map(ast.unparse, (*call.args, *kept)), *added]
    return f"{ast.unparse(call.func)}({', '.join(arguments)})"


def _text(node: ast.AST) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def _columns_read(node: ast.AST, context: Context) -> Iterator[tuple[str, "pd.Series[float]"]]:
    if isinstance(node, ast.Call) and context.called(node) == "read_csv":
        for name, column in context.files[_text(node.args[0])].items():
            yield str(name), column


def level_dropped(node: ast.AST, context: Context) -> Iterator[str]:
    for name, column in _columns_read(node, context):
        if not pd.api.types.is_numeric_dtype(column) and 2 < column.nunique() < 6:
            yield f"{ast.unparse(node)}.loc[lambda d: d[{name!r}] != {column.dropna().iloc[0]!r}]"
    if context.called(node) == "crosstab":
        yield f"{ast.unparse(node)}.iloc[:-1]"
    if isinstance(node, ast.Call) and context.called(node) == "read_csv":
        yield _with_keywords(node, without="keep_default_na")


def rows_filtered(node: ast.AST, context: Context) -> Iterator[str]:
    if context.called(node) == "read_csv":
        for ending in (".iloc[1:]", ".iloc[:-3]", ".dropna()", ".drop_duplicates()"):
            yield ast.unparse(node) + ending


def gap_taken_for_a_value(node: ast.AST, context: Context) -> Iterator[str]:
    for name, column in _columns_read(node, context):
        if column.hasnans:
            fillers = [0] if pd.api.types.is_numeric_dtype(column) else ["no", "unknown"]
            yield from (f"{ast.unparse(node)}.fillna({{{name!r}: {x!r}}})" for x in fillers)
    if isinstance(node, ast.Call) and context.called(node) == "read_csv":
        yield _with_keywords(node, without="na_values")


def filled_by_row(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.Call) and context.called(node) == "reshape":
        yield _with_keywords(node, without="order")
    if isinstance(node, ast.Call) and context.called(node) in _OF_A_TABLE:
        yield _with_argument(node, 0, "_np.ravel({0}, order='F').reshape(_np.shape({0}))")


def another_order(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.List) and len(node.elts) > 1 and all(map(_text, node.elts)):
        yield f"{ast.unparse(node)}[::-1]"
        yield f"sorted({ast.unparse(node)})"
    if isinstance(node, ast.Call) and context.called(node) in _TWO_SAMPLES:
        yield ast.unparse(ast.Call(node.func, node.args[::-1], node.keywords))
    if isinstance(node, ast.Call) and context.called(node) in _OF_A_TABLE:
        yield _with_argument(node, 0, "_np.asarray({0})[::-1]")


def wrong_denominator(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.Call) and context.called(node) in _DENOMINATORS:
        position = _DENOMINATORS[context.called(node)]
        events = ast.unparse(node.args[position - 1])
        yield _with_argument(node, position, f"{{0}} + ({events})")
        yield _with_argument(node, position, "{0} - 1")
    if isinstance(node, ast.Call) and context.called(node) == "count":
        yield ast.unparse(node).removesuffix("count()") + "size"
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Sub):
        yield ast.unparse(node.left)


def wrong_column(node: ast.AST, context: Context) -> Iterator[str]:
    yield from map(repr, context.columns_like(_text(node)))
    if isinstance(node, ast.Attribute):
        yield from (f"{ast.unparse(node.value)}[{x!r}]" for x in context.columns_like(node.attr))
    if "~" in (formula := _text(node)):
        for name in re.findall(r"\w+", formula):
            for other in context.columns_like(name):
                if other not in formula:
                    yield repr(re.sub(rf"\b{name}\b", other, formula))


def one_wrong_pass(node: ast.AST, context: Context) -> Iterator[str]:
    """The first argument is off by one in a single pass. Outside a loop nothing changes."""
    if isinstance(node, ast.Call) and node.args and context.called(node) in _STATISTICAL:
        for turn in (2, 3, 17, 31):
            template = f"_np.add({{0}}, 1) if next(_passes) == {turn} else {{0}}"
            yield _with_argument(node, 0, template)


def lost_term(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.Call) and context.called(node) == "add_constant":
        yield ast.unparse(node.args[0])
        yield f"{ast.unparse(node)}.iloc[:, :-1]"
    if isinstance(node, ast.Call) and context.called(node) == "GLM":
        yield _with_keywords(node, without="offset")
    if "~" in (formula := _text(node)):
        yield repr(f"{formula} - 1")
        yield repr(formula.replace("*", "+"))
        yield repr(formula.rsplit(" + ", 1)[0])


def _options(node: ast.AST, context: Context) -> list[ast.keyword]:
    if isinstance(node, ast.Call) and context.called(node) in _STATISTICAL:
        return [keyword for keyword in node.keywords if keyword.arg not in _NOT_OPTIONS]
    return []


def argument_dropped(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.Call):
        yield from (_with_keywords(node, without=x.arg) for x in _options(node, context))


def argument_changed(node: ast.AST, context: Context) -> Iterator[str]:
    if not isinstance(node, ast.Call):
        return
    for keyword in _options(node, context):
        other: object
        match keyword.value:
            case ast.Constant(bool(flag)):
                other = not flag
            case ast.Constant(str(choice)) if choice in _OTHER_CHOICE:
                other = _OTHER_CHOICE[choice]
            case ast.Constant(int(number) | float(number)):
                other = round(number * 0.9, 4)
            case _:
                continue
        yield _with_keywords(node, f"{keyword.arg}={other!r}", without=keyword.arg)


def argument_added(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.Call):
        given = {keyword.arg for keyword in node.keywords}
        for option in _STRAY_OPTIONS.get(context.called(node), []):
            if option.partition("=")[0] not in given:
                yield _with_keywords(node, option)


def another_function(node: ast.AST, context: Context) -> Iterator[str]:
    if isinstance(node, ast.Call):
        arguments = [ast.unparse(argument) for argument in node.args]
        for template in _LOOKALIKES.get(context.called(node), []):
            yield template.format(*arguments, all=", ".join(arguments))


Rule = Callable[[ast.AST, Context], Iterator[str]]
CAUSES: dict[Rule, str] = {
    level_dropped: "data",
    rows_filtered: "data",
    gap_taken_for_a_value: "data",
    filled_by_row: "data",
    another_order: "data",
    wrong_denominator: "data",
    wrong_column: "data",
    one_wrong_pass: "data",
    lost_term: "data",
    argument_dropped: "options",
    argument_changed: "options",
    argument_added: "options",
    another_function: "method",
}
