# Makes glmm.csv and glmm-villages.csv, with R and JAGS. Run it from the repository's root: Rscript tests/reference/glmm.R
# Everything here is dense and by the book, and shares no algorithm with the module.
suppressMessages(library(rjags))
load.module("glm", quiet = TRUE)
set.seed(1)
rows <- list()
keep <- function(case, prefix, values) {
  rows[[length(rows) + 1]] <<- data.frame(case, quantity = paste0(prefix, names(values)), value = signif(unname(values), 9))
}

lip <- read.csv("examples/data/lip-cancer.csv")
villages <- data.frame(x = round(runif(60, 0, 100), 1), y = round(runif(60, 0, 100), 1), rain = round(rnorm(60), 2), tested = sample(5:40, 60, TRUE))
apart <- as.matrix(dist(villages[c("x", "y")]))
effect <- drop(t(chol(0.6 * exp(-apart / 25) + diag(0.25, 60))) %*% rnorm(60))
villages$infected <- rbinom(60, villages$tested, plogis(-0.7 + 0.5 * villages$rain + effect))
villages$present <- rbinom(60, 1, plogis(0.5 * villages$rain + effect))
write.csv(villages, "tests/reference/glmm-villages.csv", row.names = FALSE, quote = FALSE)

# A root of the scaled intrinsic autoregression's covariance: each component's variances have geometric mean 1, and an island's is 1.
intrinsic_root <- function(distances, reach) {
  component <- cutree(hclust(as.dist(distances), "single"), h = reach)
  do.call(cbind, lapply(split(seq_along(component), component), function(members) {
    root <- matrix(0, length(component), max(1, length(members) - 1))
    if (length(members) == 1) { root[members, ] <- 1; return(root) }
    linked <- (distances[members, members] <= reach) - diag(length(members))
    parts <- eigen(diag(rowSums(linked)) - linked, symmetric = TRUE)
    kept <- seq_len(length(members) - 1)
    own <- parts$vectors[, kept, drop = FALSE] %*% diag(1 / sqrt(parts$values[kept]), length(kept))
    root[members, ] <- own / exp(mean(log(rowSums(own^2))) / 2)
    root
  }))
}
lip_apart <- as.matrix(dist(lip[c("east", "north")]))
lip_root <- intrinsic_root(lip_apart, 60)
village_root <- intrinsic_root(apart, 15)

# Independent effects, by adaptive integration of each row.
by_integration <- function(case, start, row_probability, rows) {
  minus_log_likelihood <- function(p) {
    row <- function(i) integrate(function(z) dnorm(z) * row_probability(i, p, p[3] * z), -9, 9, rel.tol = 1e-12, abs.tol = 0)$value
    -sum(log(vapply(seq_len(rows), row, 0)))
  }
  best <- nlminb(start, minus_log_likelihood, control = list(rel.tol = 1e-13))
  keep(case, "estimate:", c(best$par[1:2], Nugget = best$par[[3]]^2))
  keep(case, "se:", sqrt(diag(solve(optimHess(best$par, minus_log_likelihood))))[1:2])
  keep(case, "", c(log_likelihood = -best$objective))
}
by_integration("lip-independent", c(Intercept = -0.5, aff = 7, sd = 0.5),
               function(i, p, u) dpois(lip$observed[i], lip$expected[i] * exp(p[1] + p[2] * lip$aff[i] + u)), 56)
by_integration("villages-independent", c(Intercept = -0.5, rain = 0.5, sd = 0.5),
               function(i, p, u) dbinom(villages$infected[i], villages$tested[i], plogis(p[1] + p[2] * villages$rain[i] + u)), 60)

# Laplace, from its definition, with profile limits. The first two parameters are coefficients, and the others logarithms.
by_laplace <- function(case, start, fixed, covariance, y, trials = NULL, profiled = NULL) {
  minus_log_likelihood <- function(p) {
    precision <- solve(covariance(exp(p[-(1:2)])))
    u <- (if (is.null(trials)) log(y + 0.5) else qlogis((y + 0.5) / (trials + 1))) - fixed(p)
    for (step in 1:12) {
      mean <- if (is.null(trials)) exp(fixed(p) + u) else trials * plogis(fixed(p) + u)
      curvature <- precision + diag(if (is.null(trials)) mean else mean * (1 - mean / trials))
      u <- u + drop(solve(curvature, y - mean - precision %*% u))
    }
    data <- if (is.null(trials)) dpois(y, mean, log = TRUE) else dbinom(y, trials, mean / trials, log = TRUE)
    -sum(data) + drop(u %*% precision %*% u) / 2 + c(determinant(curvature)$modulus - determinant(precision)$modulus) / 2
  }
  best <- nlminb(start, minus_log_likelihood, control = list(rel.tol = 1e-13))
  keep(case, "estimate:", c(best$par[1:2], exp(best$par[-(1:2)])))
  keep(case, "se:", sqrt(diag(solve(optimHess(best$par, minus_log_likelihood)))) * c(1, 1, exp(best$par[-(1:2)])))
  keep(case, "", c(log_likelihood = -best$objective))
  for (name in names(profiled)) for (side in c(-1, 1)) {
    k <- profiled[[name]]
    excess <- function(value) nlminb(best$par[-k], function(rest) minus_log_likelihood(append(rest, value, k - 1)))$objective - best$objective - qchisq(0.95, 1) / 2
    limit <- uniroot(excess, sort(best$par[k] + side * c(0, 3)), tol = 1e-5)$root
    keep(case, if (side < 0) "lower:" else "upper:", setNames(exp(limit), name))
  }
}
by_laplace("lip-exposure-field", c(Intercept = 0, aff = 2, PartialSill = -1, Range = 4),
  function(p) log(lip$expected) + p[1] + log(1 - lip$aff + lip$aff * exp(p[2])), function(v) v[1] * exp(-lip_apart / v[2]), lip$observed,
  profiled = c(RelativeRisk = 2, PartialSill = 3, Range = 4))
by_laplace("villages-both", c(Intercept = 0, rain = 0, PartialSill = -1, Range = 3, Nugget = -1),
  function(p) p[1] + p[2] * villages$rain, function(v) v[1] * exp(-apart / v[2]) + diag(v[3], 60), villages$infected, villages$tested)
by_laplace("lip-bym", c(Intercept = 0, aff = 4, PartialSill = -1, Nugget = -2),
  function(p) log(lip$expected) + p[1] + p[2] * lip$aff, function(v) v[1] * tcrossprod(lip_root) + diag(v[2], 56), lip$observed, profiled = c(Nugget = 4))

# Bayes for BYM, by JAGS. Priors: coefficients normal with SD 10, and both precisions gamma(1, 0.1).
by_jags <- function(case, likelihood, data, term, sites) {
  model <- jags.model(textConnection(paste("model {
    for (i in 1:length(y)) {
      e[i] ~ dnorm(0, independent)
      eta[i] <- b[1] + b[2] * x[i] + inprod(root[i, ], s) + e[i]", likelihood, "
    }
    for (k in 1:K) { s[k] ~ dnorm(0, spatial) }
    for (j in 1:2) { b[j] ~ dnorm(0, 0.01) }
    spatial ~ dgamma(1, 0.1)
    independent ~ dgamma(1, 0.1)
    variance <- c(1 / spatial, 1 / independent)
  }")), c(data, K = ncol(data$root)), list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1), quiet = TRUE)
  update(model, 2000, progress.bar = "none")
  draws <- as.matrix(coda.samples(model, c("b", "variance", "risk"), 60000, progress.bar = "none"))
  draws <- draws[, c("b[1]", "b[2]", "variance[1]", "variance[2]", paste0("risk[", sites, "]"))]
  colnames(draws) <- c("Intercept", term, "PartialSill", "Nugget", paste0("site", sites))
  keep(case, "mean:", colMeans(draws))
  keep(case, "sd:", apply(draws, 2, sd))
  keep(case, "mcse:", apply(draws, 2, sd) / sqrt(effectiveSize(draws)))
}
by_jags("lip-bym-bayes", "\n risk[i] <- exp(eta[i]) \n log(m[i]) <- log(E[i]) + eta[i] \n y[i] ~ dpois(m[i])",
  list(y = replace(lip$observed, 30, NA), x = lip$aff, E = lip$expected, root = lip_root), "aff", c(1, 2, 8, 30, 49, 55))
by_jags("villages-bym-bayes", "\n logit(risk[i]) <- eta[i] \n y[i] ~ dbin(risk[i], N[i])",
  list(y = villages$infected, x = villages$rain, N = villages$tested, root = village_root), "rain", 1:3)

# Bayes for a binary field at the first 10 villages, by weighting draws from the prior with their likelihood. Village 11 is predicted.
# Priors: intercept N(0, 1), rain U(0, 2), the field's SD half-normal(2), and the range U(10, 60) on a fine grid.
draws <- do.call(rbind, lapply(seq(10.25, 59.75, 0.5), function(range) {
  count <- 20000
  p <- cbind(Intercept = rnorm(count), rain = runif(count, 0, 2), SpatialSd = abs(rnorm(count, 0, 2)), Range = range)
  chance <- plogis(p[, 1] + outer(p[, 2], villages$rain[1:11]) + p[, 3] * matrix(rnorm(count * 11), count) %*% chol(exp(-apart[1:11, 1:11] / range)))
  cbind(p, site1 = chance[, 1], site11 = chance[, 11], weight = exp(colSums(dbinom(villages$present[1:10], 1, t(chance[, 1:10]), log = TRUE))))
}))
weight <- draws[, "weight"] / sum(draws[, "weight"])
means <- colSums(weight * draws[, 1:6])
squares <- sweep(draws[, 1:6], 2, means)^2
keep("villages-binary-bayes", "mean:", means)
keep("villages-binary-bayes", "sd:", sqrt(colSums(weight * squares)))
keep("villages-binary-bayes", "mcse:", sqrt(colSums(weight^2 * squares)))

write.csv(do.call(rbind, rows), "tests/reference/glmm.csv", row.names = FALSE, quote = FALSE)
