"""Forty adverse events, each compared between the arms, with two corrections for multiplicity."""

import pandas as pd
from scipy.stats import false_discovery_control, fisher_exact
from statsmodels.stats.multitest import multipletests

N_ACTIVE, N_PLACEBO = 212, 198

events = pd.read_csv("adverse_events.csv")
p_values = []
for row in events.itertuples():
    table = [[row.active, N_ACTIVE - row.active], [row.placebo, N_PLACEBO - row.placebo]]
    p_values.append(fisher_exact(table).pvalue)

fdr = false_discovery_control(p_values, method="bh")
holm = multipletests(p_values, method="holm")[1]
for line in zip(events.term, p_values, fdr, holm, strict=True):
    print(*line)
