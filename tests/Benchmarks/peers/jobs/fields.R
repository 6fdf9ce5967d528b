scattered <- function(n) {
  set.seed(n); d <- data.frame(x = runif(n), y = runif(n))
  d$z <- d$x + drop(rnorm(n) %*% chol(exp(-as.matrix(dist(d)) / 0.1) + diag(0.2, n)))
  read.csv(save(d, sprintf('points-%d.csv', n)))
}

jobs <- c(jobs, list(
  kriging = function() if (have('gstat')) {
    d <- scattered(2000); at <- read.csv(save(expand.grid(x = 1:100 / 100, y = 1:100 / 100), 'targets.csv')); model <- vgm(1, 'Exp', 0.1, 0.2)
    timed('kriging', 'gstat', mean(krige(z ~ 1, ~ x + y, d, at, model, debug.level = 0)$var1.var))
    timed('kriging-local', 'gstat (40 nearest)', mean(krige(z ~ 1, ~ x + y, d, at, model, nmax = 40, debug.level = 0)$var1.var))
  },
  satellite = function() if (have('GpGp')) {
    d <- read.csv(external('satellite-train.csv')); at <- read.csv(external('satellite-test.csv')); set.seed(1)
    km <- function(d) 111.2 * cbind(d$lon * cos(35.7 * pi / 180), d$lat); X <- function(d) cbind(1, d$lon + 93, d$lat - 35.7)
    timed('satellite', 'GpGp', sqrt(mean((predictions(fit_model(d$temp, km(d), X(d), 'exponential_anisotropic2D', silent = TRUE), km(at), X(at), m = 60) - at$temp)^2)))
  },
  likelihood = function() { d <- scattered(1000)
    if (have('geoR')) timed('likelihood', 'geoR', likfit(coords = d[1:2], data = d$z, trend = ~ d$x, ini.cov.pars = c(0.8, 0.15), nugget = 0.1, messages = FALSE)$loglik)
    timed('likelihood', 'optim+chol', { D <- as.matrix(dist(d[1:2])); X <- cbind(1, d$x); n <- nrow(d)
      -optim(log(c(0.15, 0.125)), function(t) { R <- chol(exp(-D / exp(t[1])) + diag(exp(t[2]), n)); r <- qr.resid(qr(backsolve(R, X, transpose = TRUE)), backsolve(R, d$z, transpose = TRUE))
        n / 2 * (log(2 * pi * mean(r^2)) + 1) + sum(log(diag(R))) }, method = 'L-BFGS-B')$value })
  }))
