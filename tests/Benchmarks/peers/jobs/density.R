# A proximity study from the files <stem>-captures.csv and <stem>-traps.csv.
proximity.study <- function(stem) {
  captures <- read.csv(external(paste0(stem, '-captures.csv')), colClasses = c(animal = 'character'))
  table <- read.csv(external(paste0(stem, '-traps.csv')))
  snags <- read.traps(data = data.frame(x = table$x, y = table$y, row.names = table$trap), detector = 'proximity')
  session <- if (is.null(captures$session)) 1 else captures$session
  make.capthist(data.frame(session, captures$animal, captures$occasion, captures$trap), snags, fmt = 'trapID')
}

jobs <- c(jobs, list(
  capture = function() if (have('secr') && file.exists(external('stoatcapt.txt'))) {
    stoats <- suppressMessages(read.capthist(external('stoatcapt.txt'), external('stoattrap.txt'), detector = 'proximity', verify = FALSE))
    mask <- read.mask(data = read.csv(save(expand.grid(x = seq(-2475, 2475, 50), y = seq(-2475, 2475, 50)), 'stoat-mask.csv')), spacing = 50)
    timed('capture', 'secr', predict(secr.fit(stoats, mask = mask, detectfn = 'HN', trace = FALSE))['sigma', 'estimate'])
  },
  `bear-trap-happy` = function() if (have('secr') && file.exists(external('bear-captures.csv'))) {
    bears <- proximity.study('bear')
    mask <- read.mask(data = read.csv(external('bear-mask.csv')), spacing = 500)
    timed('bear-trap-happy', 'secr', coef(secr.fit(bears, model = g0 ~ bk, mask = mask, detectfn = 'HN', trace = FALSE, verify = FALSE))[3, 'beta'])
  },
  `ovenbird-trend` = function() if (have('secr') && file.exists(external('ovenbird-captures.csv'))) {
    birds <- proximity.study('ovenbird')
    mask <- read.mask(data = read.csv(external('ovenbird-mask.csv')), spacing = 20)
    timed('ovenbird-trend', 'secr', exp(coef(secr.fit(birds, model = D ~ Session, mask = mask, detectfn = 'HN', trace = FALSE, verify = FALSE))[2, 'beta']))
  }))
