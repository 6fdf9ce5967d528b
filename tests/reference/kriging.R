# Makes kriging.csv, with gstat and nlme. Run it from the repository's root: Rscript tests/reference/kriging.R
suppressMessages(library(gstat))
meuse <- read.csv("examples/data/meuse.csv")
grid <- read.csv("examples/data/meuse-grid.csv")
rows <- list()
keep <- function(case, quantity, value) rows[[length(rows) + 1]] <<- data.frame(case, quantity, value = signif(unname(value), 10))

kriged <- function(case, formula, model, ...) {
  result <- krige(formula, ~ x + y, meuse, grid, model, debug.level = 0, ...)
  at <- c(1, 1000, 3103)
  keep(case, paste0("prediction:", c(at, "mean")), c(result$var1.pred[at], mean(result$var1.pred)))
  keep(case, paste0("variance:", c(at, "mean")), c(result$var1.var[at], mean(result$var1.var)))
}
spherical <- vgm(0.59, "Sph", 874, 0.04)
exponential <- vgm(0.15, "Exp", 300, 0.05)
kriged("meuse-simple", log(zinc) ~ 1, spherical, beta = 5.9)
# With these counts no target has a tie for its last neighbour, which programs break differently.
kriged("meuse-local", log(zinc) ~ 1, spherical, nmax = 29)
kriged("meuse-local-universal", log(zinc) ~ sqrt(dist) + x, exponential, nmax = 24)
kriged("meuse-signal", log(zinc) ~ 1, vgm(0.59, "Sph", 874, Err = 0.04))
kriged("meuse-matern", log(zinc) ~ factor(ffreq), vgm(0.5, "Mat", 200, 0.05, kappa = 1.2))
kriged("meuse-gaussian", log(zinc) ~ 1, vgm(0.5, "Gau", 400, 0.1))

binned <- function(case, formula, ...) {
  bins <- variogram(formula, ~ x + y, meuse, ...)
  keep(case, outer(seq_len(nrow(bins)), c("pairs", "distance", "semivariance"), function(i, name) paste0(name, ":", i))[TRUE], c(bins$np, bins$dist, bins$gamma))
}
binned("meuse-variogram-residual", log(zinc) ~ sqrt(dist))
binned("meuse-variogram-robust", log(zinc) ~ 1, cutoff = 1000, width = 200, cressie = TRUE)
binned("meuse-variogram-directional", log(zinc) ~ 1, cutoff = 1000, width = 300, alpha = 30, tol.hor = 20)

# gstat's curves, with each criterion minimised directly.
bins <- variogram(log(zinc) ~ 1, ~ x + y, meuse, cutoff = 1500, width = 100)
fitted <- function(case, loss, model, kappa = 0.5) {
  misfit <- function(p) loss(variogramLine(vgm(p[2], model, 1000 * p[3], p[1], kappa = kappa), dist_vector = bins$dist)$gamma)
  p <- nlminb(c(0.05, 0.6, 0.4), misfit, lower = c(1e-12, 0.01, 0.01), control = list(rel.tol = 1e-14))$par
  keep(case, c("nugget", "partial_sill", "range"), c(round(p[1], 9), p[2], 1000 * p[3]))
}
by_pairs <- function(curve) sum(bins$np * (bins$gamma - curve)^2)
fitted("meuse-fit-equal", function(curve) sum((bins$gamma - curve)^2), "Gau")
fitted("meuse-fit-cressie", function(curve) sum(bins$np * (bins$gamma / curve - 1)^2), "Sph")
fitted("meuse-fit-exponential", by_pairs, "Exp")
fitted("meuse-fit-matern", by_pairs, "Mat", 2)

held <- krige.cv(log(zinc) ~ sqrt(dist), ~ x + y, meuse, exponential, nfold = meuse$soil, verbose = FALSE)
keep("meuse-blocks", c("rmse", "mean_squared_z"), c(sqrt(mean(held$residual^2)), mean(held$zscore^2)))

reml <- nlme::gls(log(zinc) ~ dist + elev, meuse, nlme::corExp(c(290, 0.03), ~ x + y, nugget = TRUE), method = "REML")
keep("meuse-reml-errors", paste0("se:", c("Intercept", "dist", "elev")), sqrt(diag(vcov(reml))))

write.csv(do.call(rbind, rows), "tests/reference/kriging.csv", row.names = FALSE, quote = FALSE)
