jobs <- c(jobs, list(
  counts = function() if (have('MASS')) {
    set.seed(1); d <- data.frame(u = runif(1e5), v = rnorm(1e5))
    d$count <- rnbinom(1e5, 2, mu = exp(1 + d$u + 0.3 * d$v))
    d <- read.csv(save(d, 'counts-100000.csv'))
    timed('negative-binomial', 'MASS', glm.nb(count ~ u + v, d)$theta)
  }))
