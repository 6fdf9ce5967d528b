# Times the R packages that AutoModels competes with, on inputs that it writes to DIR so that both do the same work.
# Run: Rscript r-peers.R DIR [JOB...]     Prints job,peer,seconds,check. Loading R and its packages is not timed.
# From Debian: r-cran-spdep r-cran-spatialreg r-cran-gstat libopenblas0-pthread. A job whose package is absent is skipped.
arguments <- commandArgs(TRUE)
here <- dirname(sub('--file=', '', grep('--file=', commandArgs(), value = TRUE)))
bundled <- function(name) file.path(here, '..', '..', '..', 'examples', 'data', name)
external <- function(name) file.path(Sys.getenv('AUTOMODELS_EXTERNAL_DATA'), name)
dir.create(arguments[1], showWarnings = FALSE, recursive = TRUE)
suppressMessages(library(Matrix))

have <- function(package) suppressWarnings(suppressMessages(require(package, character.only = TRUE, quietly = TRUE)))
save <- function(table, name) { path <- file.path(arguments[1], name); write.csv(signif(table, 7), path, row.names = FALSE); path }
timed <- function(job, peer, work) { seconds <- system.time(check <- work)[['elapsed']]; cat(job, peer, round(seconds, 3), signif(check, 7), sep = ','); cat('\n') }
rook <- function(side) { line <- bandSparse(side, k = 1, symmetric = TRUE) * 1; kronecker(Diagonal(side), line) + kronecker(line, Diagonal(side)) }
square <- function(side) { set.seed(side); d <- expand.grid(x = 1:side, y = 1:side); d$u <- (d$x - 1) / (side - 1); d$v <- (d$y - 1) / (side - 1); d }

# 100 Gibbs sweeps of the centred model with beta = (1, 1) and eta = 0.6.
presence <- function(side) {
  d <- square(side); W <- rook(side); black <- (d$x + d$y) %% 2 == 0; mu <- plogis(d$u + d$v); d$obs <- 0
  for (sweep in 1:200) { turn <- black == sweep %% 2; d$obs[turn] <- (runif(nrow(d)) < plogis(d$u + d$v + 0.6 * as.vector(W %*% (d$obs - mu))))[turn] }
  save(d, sprintf('presence-%d.csv', side))
}
scattered <- function(n) {
  set.seed(n); d <- data.frame(x = runif(n), y = runif(n))
  d$z <- d$x + drop(rnorm(n) %*% chol(exp(-as.matrix(dist(d)) / 0.1) + diag(0.2, n)))
  read.csv(save(d, sprintf('points-%d.csv', n)))
}

jobs <- list(
  mple = function() {
    path <- presence(1000)
    timed('mple-1000', 'read.csv+Matrix+glm.fit', { d <- read.csv(path); glm.fit(cbind(1, d$u, d$v, as.vector(rook(1000) %*% d$obs)), d$obs, family = binomial())$coefficients[4] })
    path <- presence(200)
    if (have('spdep')) timed('mple-200', 'read.csv+spdep+glm', { d <- read.csv(path); a <- autocov_dist(d$obs, as.matrix(d[1:2]), 1, 'one', style = 'B'); coef(glm(obs ~ u + v + a, binomial, d))[[4]] })
  },
  gibbs = function() {
    d <- read.csv(bundled('red-deer-sample.csv')); apart <- as.matrix(dist(d[1:2])); W <- Matrix((apart > 0 & apart < 1.5) * 1, sparse = TRUE)
    near <- apply(apart, 1, function(r) which(r > 0 & r < 1.5)); seen <- !is.na(d$obs); y <- ifelse(seen, d$obs, 0); X <- with(d, cbind(1, east, north, alt^2, pine, mires))
    timed('gibbs', 'R loop+glm.fit (2000 iterations)', {
      theta <- c(glm.fit(X[seen, ], y[seen], family = binomial())$coefficients, 0); total <- 0
      for (k in 1:2000) { h <- qlogis(runif(length(y))) - drop(X %*% theta[1:6])
        for (i in which(!seen)) y[i] <- h[i] < theta[7] * sum(y[near[[i]]])
        theta <- glm.fit(cbind(X, as.vector(W %*% y))[seen, ], y[seen], family = binomial())$coefficients; total <- total + theta[7] }
      total / 2000 })
  },
  car = function() if (have('spdep') && have('spatialreg')) {
    d <- square(200); factor <- chol(Diagonal(40000) - 0.2 * rook(200)); d$z <- d$u + as.vector(solve(factor, rnorm(40000))); d <- read.csv(save(d, 'car-200.csv'))
    w <- nb2listw(cell2nb(200, 200), style = 'B')
    timed('car', 'spatialreg', spautolm(z ~ u + v, d, w, family = 'CAR', method = 'Matrix_J', interval = c(-0.249, 0.249))$lambda)
  },
  kriging = function() if (have('gstat')) {
    d <- scattered(2000); at <- read.csv(save(expand.grid(x = 1:100 / 100, y = 1:100 / 100), 'targets.csv')); model <- vgm(1, 'Exp', 0.1, 0.2)
    timed('kriging', 'gstat', mean(krige(z ~ 1, ~ x + y, d, at, model, debug.level = 0)$var1.var))
    timed('kriging-local', 'gstat (40 nearest)', mean(krige(z ~ 1, ~ x + y, d, at, model, nmax = 40, debug.level = 0)$var1.var))
  },
  likelihood = function() { d <- scattered(1000)
    if (have('geoR')) timed('likelihood', 'geoR', likfit(coords = d[1:2], data = d$z, trend = ~ d$x, ini.cov.pars = c(0.8, 0.15), nugget = 0.1, messages = FALSE)$loglik)
    timed('likelihood', 'optim+chol', { D <- as.matrix(dist(d[1:2])); X <- cbind(1, d$x); n <- nrow(d)
      -optim(log(c(0.15, 0.125)), function(t) { R <- chol(exp(-D / exp(t[1])) + diag(exp(t[2]), n)); r <- qr.resid(qr(backsolve(R, X, transpose = TRUE)), backsolve(R, d$z, transpose = TRUE))
        n / 2 * (log(2 * pi * mean(r^2)) + 1) + sum(log(diag(R))) }, method = 'L-BFGS-B')$value })
  },
  bootstrap = function() { d <- read.csv(presence(40)); A <- as.matrix(rook(40))
    if (have('ngspatial')) timed('bootstrap', 'ngspatial (200 draws)', coef(autologistic(obs ~ u + v - 1, d, A = A, control = list(confint = 'bootstrap', bootit = 200, parallel = FALSE)))[[3]])
  },
  capture = function() if (have('secr') && file.exists(external('stoatcapt.txt'))) {
    stoats <- suppressMessages(read.capthist(external('stoatcapt.txt'), external('stoattrap.txt'), detector = 'proximity', verify = FALSE))
    mask <- read.mask(data = read.csv(save(expand.grid(x = seq(-2475, 2475, 50), y = seq(-2475, 2475, 50)), 'stoat-mask.csv')), spacing = 50)
    timed('capture', 'secr', predict(secr.fit(stoats, mask = mask, detectfn = 'HN', trace = FALSE))['sigma', 'estimate'])
  })
for (job in if (length(arguments) > 1) arguments[-1] else names(jobs)) jobs[[job]]()
