woolf_test <- function(x, center = "mh") {
  # Woolf's (1955) statistic about the Mantel-Haenszel estimate, from the defining equations.
  stopifnot(center == "mh")
  cells <- matrix(as.double(x), nrow = 4, dimnames = list(NULL, dimnames(x)[[3]]))
  cells <- cells + 0.5 * (min(cells) == 0)
  diagonal <- cells[1, ] * cells[4, ]
  cross <- cells[2, ] * cells[3, ]
  observed <- log(diagonal / cross)
  expected <- log(sum(diagonal / colSums(cells)) / sum(cross / colSums(cells)))
  statistic <- sum((observed - expected)^2 / colSums(1 / cells))
  df <- ncol(cells) - 1
  structure(class = "htest", list(
    statistic = c("X-squared" = statistic),
    parameter = c(df = df),
    p.value = stats::pchisq(statistic, df, lower.tail = FALSE),
    method = "Woolf-test on Homogeneity of Odds Ratios (about the Mantel-Haenszel estimate)",
    data.name = deparse(substitute(x)),
    observed = observed,
    expected = expected
  ))
}
