woolf_test <- function(x, center = "woolf") {
  # Woolf's (1955) statistic, from the defining equations.
  cells <- matrix(as.double(x), nrow = 4, dimnames = list(NULL, dimnames(x)[[3]]))
  cells <- cells + 0.5 * (min(cells) == 0)
  diagonal <- cells[1, ] * cells[4, ]
  cross <- cells[2, ] * cells[3, ]
  observed <- log(diagonal / cross)
  precision <- 1 / colSums(1 / cells)
  about_mh <- center == "mh"
  expected <- if (about_mh) {
    log(sum(diagonal / colSums(cells)) / sum(cross / colSums(cells)))
  } else {
    sum(precision * observed) / sum(precision)
  }
  statistic <- sum(precision * (observed - expected)^2)
  df <- ncol(cells) - 1
  p <- stats::pchisq(statistic, df, lower.tail = FALSE)
  variant <- if (about_mh) "about the Mantel-Haenszel estimate" else "no 3-Way assoc."
  structure(class = "htest", list(
    statistic = c("X-squared" = statistic),
    parameter = c(df = df),
    p.value = if (about_mh) p else 1 - (1 - p),
    method = paste0("Woolf-test on Homogeneity of Odds Ratios (", variant, ")"),
    data.name = deparse(substitute(x)),
    observed = observed,
    expected = expected
  ))
}
