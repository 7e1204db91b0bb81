"""The types of `massoc.detail` and its frames, for type checkers and for `help()`."""

from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeAlias, TypeVar

from rcompat._numerics.arrays import Floats
from rcompat._r.epir.releases import former_names
from rcompat._results import Frame, Record

# A float for a single table, and an array with one entry a stratum for several.
PerStratum: TypeAlias = float | Floats
_Value = TypeVar("_Value")


class Estimate(Frame, Generic[_Value]):
    """A measure with its confidence limits."""

    est: _Value
    lower: _Value
    upper: _Value


class Association(Frame, Generic[_Value]):
    """A test of no association, with its one-sided and two-sided p-values.

    Only Pearson's uncorrected test has `phi_coef`, and Wald's has no `df`. Fisher's has no
    statistic or `df`: they are nan, or "-" from epiR 2.0.85 on.
    """

    test_statistic: _Value
    df: _Value
    p_value_1s: _Value
    p_value_2s: _Value
    phi_coef: _Value

    def __getitem__(self, key: str) -> Any:
        column = super().__getitem__(key)
        return column[0] if isinstance(column, tuple) and len(column) == 1 else column


class Homogeneity(Frame):
    """A test that a ratio is the same in all strata."""

    test_statistic: float
    df: float
    p_value: float


class KnowsFormerNames(Record):
    """A record that answers a name of an old epiR with today's spelling."""

    _former: ClassVar[dict[str, str]] = {}

    def __getitem__(self, key: str) -> Any:
        if isinstance(key, str) and (today := self._former.get(key.replace(".", "_"))):
            raise KeyError(former_names.advice(key, today))
        return super().__getitem__(key)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in self._former:
                raise AttributeError(former_names.advice(name, self._former[name]))
            return super().__getattr__(name)


class MassocDetail(KnowsFormerNames):
    """Every measure and test, named `measure_scope_interval`.

    Which of them a result has depends on its method, its release and whether it has strata.
    The others read as None.
    """

    _former = former_names.DETAIL

    RR_strata_wald: Estimate[PerStratum]
    RR_strata_taylor: Estimate[PerStratum]
    RR_strata_score: Estimate[PerStratum]
    RR_strata_koopman: Estimate[PerStratum]
    RR_crude_wald: Estimate[float]
    RR_crude_taylor: Estimate[float]
    RR_crude_score: Estimate[float]
    RR_crude_koopman: Estimate[float]
    RR_mh_wald: Estimate[float]
    PR_strata_wald: Estimate[PerStratum]
    PR_strata_taylor: Estimate[PerStratum]
    PR_strata_score: Estimate[PerStratum]
    PR_strata_koopman: Estimate[PerStratum]
    PR_crude_wald: Estimate[float]
    PR_crude_taylor: Estimate[float]
    PR_crude_score: Estimate[float]
    PR_crude_koopman: Estimate[float]
    PR_mh_wald: Estimate[float]
    IRR_strata_wald: Estimate[PerStratum]
    IRR_crude_wald: Estimate[float]
    IRR_mh_wald: Estimate[float]
    OR_strata_wald: Estimate[PerStratum]
    OR_strata_cfield: Estimate[PerStratum]
    OR_strata_score: Estimate[PerStratum]
    OR_strata_mle: Estimate[PerStratum]
    OR_crude_wald: Estimate[float]
    OR_crude_cfield: Estimate[float]
    OR_crude_score: Estimate[float]
    OR_crude_mle: Estimate[float]
    OR_mh_wald: Estimate[float]
    E_strata_wald: Estimate[PerStratum]
    E_crude_wald: Estimate[float]
    E_mh_wald: Estimate[float]

    ARisk_strata_wald: Estimate[PerStratum]
    ARisk_strata_score: Estimate[PerStratum]
    ARisk_crude_wald: Estimate[float]
    ARisk_crude_score: Estimate[float]
    ARisk_mh_wald: Estimate[float]
    ARisk_mh_sato: Estimate[float]
    ARisk_mh_green: Estimate[float]
    NNT_strata_wald: Estimate[PerStratum]
    NNT_strata_score: Estimate[PerStratum]
    NNT_crude_wald: Estimate[float]
    NNT_crude_score: Estimate[float]
    NNT_mh_wald: Estimate[float]
    NNT_mh_sato: Estimate[float]
    NNT_mh_green: Estimate[float]
    ARate_strata_wald: Estimate[PerStratum]
    ARate_crude_wald: Estimate[float]
    ARate_mh_wald: Estimate[float]
    PARisk_strata_wald: Estimate[PerStratum]
    PARisk_strata_piri: Estimate[PerStratum]
    PARisk_crude_wald: Estimate[float]
    PARisk_crude_piri: Estimate[float]
    PARate_strata_wald: Estimate[PerStratum]
    PARate_crude_wald: Estimate[float]

    AFRisk_strata_wald: Estimate[PerStratum]
    AFRisk_crude_wald: Estimate[float]
    AFRate_strata_wald: Estimate[PerStratum]
    AFRate_crude_wald: Estimate[float]
    AFest_strata_wald: Estimate[PerStratum]
    AFest_crude_wald: Estimate[float]
    PAFRisk_strata_wald: Estimate[PerStratum]
    PAFRisk_crude_wald: Estimate[float]
    PAFRate_strata_wald: Estimate[PerStratum]
    PAFRate_crude_wald: Estimate[float]
    PAFest_strata_wald: Estimate[PerStratum]
    PAFest_crude_wald: Estimate[float]

    wald_strata_rr: Association[PerStratum]
    wald_strata_or: Association[PerStratum]
    wald_strata_irr: Association[PerStratum]
    wald_crude_rr: Association[float]
    wald_crude_or: Association[float]
    wald_crude_irr: Association[float]
    chi2_strata_uncor: Association[PerStratum]
    chi2_strata_yates: Association[PerStratum]
    chi2_strata_fisher: Association[PerStratum]
    chi2_crude_uncor: Association[float]
    chi2_crude_yates: Association[float]
    chi2_crude_fisher: Association[float]
    chi2_mh: Association[float]
    chi2_correction: bool

    wRR_homog: Homogeneity
    wOR_homog: Homogeneity
    bOR_homog: Homogeneity
    PR_homog_woolf: Homogeneity
    RR_homog_woolf: Homogeneity
    OR_homog_woolf: Homogeneity
    OR_homog_brday: Homogeneity
