"""Fisher's exact test on r×c tables.

A table is a path through a network whose nodes are the row sums still to be filled and whose arcs
are columns (Mehta and Patel 1983, JASA 78, 427–434). The p-value is the mass of the paths that are
no more likely than the observed one: those that *count*.

- `likelihood`: a table's log probability, and bounds on it given the margins.
- `extremes`: the likeliest table, which the hybrid test needs exactly.
- `columns`: the likely ways to fill one column, and the mass of all the others.
- `network`: the nodes and arcs that the bounds leave undecided.
- `paths`: sorted lists of the paths into, or out of, each node.
- `join`: the mass of the pairs of half paths that count.
- `exact` and `hybrid`: the two tests. `plan` and `budget`: their limits on work and memory.
- `estimate`: an estimate of the exact p-value, for tables past those limits.

Masses are only ever added, never taken from 1, so a tiny p-value keeps its relative accuracy.
"""
