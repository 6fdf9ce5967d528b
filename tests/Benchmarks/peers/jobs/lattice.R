# 100 Gibbs sweeps of the centred model with beta = (1, 1) and eta = 0.6.
presence <- function(side) {
  d <- square(side); W <- rook(side); black <- (d$x + d$y) %% 2 == 0; mu <- plogis(d$u + d$v); d$obs <- 0
  for (sweep in 1:200) { turn <- black == sweep %% 2; d$obs[turn] <- (runif(nrow(d)) < plogis(d$u + d$v + 0.6 * as.vector(W %*% (d$obs - mu))))[turn] }
  save(d, sprintf('presence-%d.csv', side))
}

jobs <- c(jobs, list(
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
  bootstrap = function() { d <- read.csv(presence(40)); A <- as.matrix(rook(40))
    if (have('ngspatial')) timed('bootstrap', 'ngspatial (200 draws)', coef(autologistic(obs ~ u + v - 1, d, A = A, control = list(confint = 'bootstrap', bootit = 200, parallel = FALSE)))[[3]])
  }))
