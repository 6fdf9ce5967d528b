# Makes counts.csv, with R and MASS. Run it from the repository's root: Rscript tests/reference/counts.R
lip <- read.csv("examples/data/lip-cancer.csv")
rows <- NULL
keep <- function(case, prefix, values) {
  rows <<- rbind(rows, data.frame(case, quantity = paste0(prefix, names(values)), value = signif(unname(values), 9)))
}
terms <- c("Intercept", "aff")

fit <- MASS::glm.nb(observed ~ aff + offset(log(expected)), lip, control = glm.control(1e-13, 200))
keep("lip-negbin", "estimate:", setNames(coef(fit), terms))
keep("lip-negbin", "se:", setNames(sqrt(diag(vcov(fit))), terms))
keep("lip-negbin", "", c(theta = fit$theta, aic = AIC(fit), deviance = deviance(fit)))

# From the definition. The last parameter is log theta.
by_definition <- function(case, data, mean_of, truncated) {
  minus <- function(p) {
    mu <- mean_of(p, data)
    -sum(dnbinom(data$observed, exp(p[3]), mu = mu, log = TRUE) - truncated * log1p(-dnbinom(0, exp(p[3]), mu = mu)))
  }
  best <- nlminb(c(0, 3, 1), minus, control = list(rel.tol = 1e-14))
  loss <- function(t) nlminb(best$par[1:2], function(p) minus(c(p, t)))$objective - best$objective - qchisq(0.95, 1) / 2
  limit <- function(side) exp(uniroot(loss, sort(best$par[3] + c(0, 3 * side)), tol = 1e-9)$root)
  keep(case, "estimate:", setNames(best$par[1:2], terms))
  keep(case, "se:", setNames(sqrt(diag(solve(optimHess(best$par, minus))))[1:2], terms))
  keep(case, "", c(theta = exp(best$par[3]), theta_lower = limit(-1), theta_upper = limit(1), log_likelihood = -best$objective))
}
by_definition("lip-negbin-truncated", lip[lip$observed > 0, ], function(p, d) d$expected * exp(p[1] + p[2] * d$aff), TRUE)
by_definition("lip-negbin-exposure", lip, function(p, d) d$expected * exp(p[1]) * (1 - d$aff + d$aff * exp(p[2])), FALSE)

# The posterior on a grid: a flat intercept, and theta lognormal with meanlog 1 and sdlog 2.
grid <- expand.grid(Intercept = seq(-0.4, 1.2, 0.01), log_theta = seq(-1.5, 2.5, 0.02))
logs <- mapply(function(y, e) dnbinom(y, exp(grid$log_theta), mu = e * exp(grid$Intercept), log = TRUE), lip$observed, lip$expected)
weight <- prop.table(exp(rowSums(logs) - max(rowSums(logs))) * dnorm(grid$log_theta, 1, 2))
values <- cbind(Intercept = grid$Intercept, Theta = exp(grid$log_theta))
spread <- function(x) colSums(weight * x^2) - colSums(weight * x)^2
keep("lip-negbin-bayes", "mean:", colSums(weight * values))
keep("lip-negbin-bayes", "sd:", sqrt(spread(values)))
keep("lip-negbin-bayes", "", c(waic = 2 * sum(spread(logs) - log(colSums(weight * exp(logs))))))

write.csv(rows, "tests/reference/counts.csv", row.names = FALSE, quote = FALSE)
