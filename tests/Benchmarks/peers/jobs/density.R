jobs <- c(jobs, list(
  capture = function() if (have('secr') && file.exists(external('stoatcapt.txt'))) {
    stoats <- suppressMessages(read.capthist(external('stoatcapt.txt'), external('stoattrap.txt'), detector = 'proximity', verify = FALSE))
    mask <- read.mask(data = read.csv(save(expand.grid(x = seq(-2475, 2475, 50), y = seq(-2475, 2475, 50)), 'stoat-mask.csv')), spacing = 50)
    timed('capture', 'secr', predict(secr.fit(stoats, mask = mask, detectfn = 'HN', trace = FALSE))['sigma', 'estimate'])
  }))
