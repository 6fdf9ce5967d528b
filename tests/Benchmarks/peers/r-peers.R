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
timed <- function(job, peer, work) { seconds <- system.time(check <- work)[['elapsed']]; cat(job, peer, round(seconds, 3), format(check, digits = 12), sep = ','); cat('\n') }
rook <- function(side) { line <- bandSparse(side, k = 1, symmetric = TRUE) * 1; kronecker(Diagonal(side), line) + kronecker(line, Diagonal(side)) }
square <- function(side) { set.seed(side); d <- expand.grid(x = 1:side, y = 1:side); d$u <- (d$x - 1) / (side - 1); d$v <- (d$y - 1) / (side - 1); d }

jobs <- list()
for (file in list.files(file.path(here, 'jobs'), full.names = TRUE)) source(file)
for (job in if (length(arguments) > 1) arguments[-1] else names(jobs)) jobs[[job]]()
