"""What scripts for epiR before 2.0.26 must write today."""

_DETAIL = "massoc_detail, as in res.massoc_detail.RR_strata_wald"
_HOMOGENEITY = "massoc_detail, under the names that end in homog, woolf or brday"

# For each old name, what has taken its place.
FIELDS = {"massoc": _DETAIL, "res": _DETAIL, "rval": _DETAIL}
DETAIL = {
    "chisq_strata": "chi2_strata_uncor",
    "chisq_crude": "chi2_crude_uncor",
    "chisq_mh": "chi2_mh",
    "RR_homog": "wRR_homog, or RR_homog_woolf in a cross-sectional study",
    "OR_homog": "wOR_homog and bOR_homog, or OR_homog_woolf and OR_homog_brday outside a cohort",
}
KEYWORDS = {
    "verbose": "epiR has dropped it. Leave it out: every measure is in massoc_detail, and "
    "summary(res) prints them all",
    "homogeneity": f"epiR has dropped it. Leave it out: both tests are in {_HOMOGENEITY}",
}


def advice(name: str, today: str) -> str:
    return f"{name!r} is from an epiR before 2.0.26. Today it is {today}"
