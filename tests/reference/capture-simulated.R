# Fits tests/fixtures/simulated-study with secr 5.1.0, and writes capture-simulated.csv. Run it from this folder.
suppressMessages(library(secr))
study <- function(name) read.csv(file.path('..', 'fixtures', 'simulated-study', paste0(name, '.csv')))
mask <- read.mask(data = study('mask'), spacing = 55, columns = 'forest')

fit <- function(case, detector, detectfn, model, terms) {
  table <- study('traps')
  layout <- read.traps(data = data.frame(x = table$x, y = table$y, row.names = table$trap), detector = detector)
  covariates(layout) <- data.frame(bait = factor(table$bait))
  rows <- study(detector)
  rows <- rows[rep(seq_len(nrow(rows)), rows$count), c('session', 'animal', 'occasion', 'trap')]
  history <- make.capthist(rows, layout, fmt = 'trapID', noccasions = 4)
  found <- coef(secr.fit(history, model = model, mask = mask, detectfn = detectfn, trace = FALSE, verify = FALSE,
                         ncores = 1, details = list(fastproximity = FALSE)))
  message(case, ': ', paste(rownames(found), terms, sep = ' = ', collapse = ', '))
  found$beta[1] <- found$beta[1] - log(10000)   # from hectares to square metres
  data.frame(case, quantity = c(paste0('estimate:', terms), paste0('se:', terms)), value = signif(c(found$beta, found$SE.beta), 7))
}

write.csv(row.names = FALSE, quote = FALSE, file = 'capture-simulated.csv', rbind(
  fit('simulated-multi', 'multi', 'HN', list(D ~ forest + Session, g0 ~ bk + bait),
      c('Intercept', 'forest', 'trend', 'detection:Intercept', 'detection:bk', 'detection:baitnone', 'sigma:Intercept')),
  fit('simulated-count', 'count', 'HHN', list(sigma ~ b),
      c('Intercept', 'detection:Intercept', 'sigma:Intercept', 'sigma:b'))))
