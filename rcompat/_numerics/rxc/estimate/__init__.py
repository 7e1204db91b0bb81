"""An estimate of Fisher's p-value for any r×c table, by sequential Monte Carlo.

A table's *score* is the sum over its cells of minus the log Poisson probability at the expected
count. Given the margins, its probability is proportional to exp(-score), so the tables that count
are those that score at least as much as the observed one. Tables are drawn cell by cell (Chen,
Diaconis, Holmes and Liu 2005, JASA 100, 109–120), with a probability close to exp(-power * score).
The power is chosen so that a typical draw scores as the observed table does. Every draw is weighted
by its true probability over that of drawing it, so a poor guide costs precision and adds no bias.

- `outlook`: the score, and what the unfilled cells of a table are expected to add.
- `one_cell`: drawing one cell, and summing over the last one.
- `walk`: drawing whole tables, in islands that are resampled on the way.
- `guide`: fitting the power and the outlooks to trial draws.
- `census`: drawing from a count of all tables, where they fall into clusters that a guide may miss.
- `precision`: drawing islands until their mean is precise enough.

All of it is NumPy on many tables at once, so nothing is compiled.
"""
