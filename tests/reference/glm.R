# Writes glm.csv. Run it in this folder: Rscript glm.R
suppressMessages(library(spdep))
read <- function(name) read.csv(file.path('../../examples/data', name))
deer <- read('red-deer.csv'); lip <- read('lip-cancer.csv'); meuse <- read('meuse.csv')
lip$total <- lip$observed + ceiling(lip$expected)
rows <- NULL
keep <- function(case, values) rows <<- rbind(rows, data.frame(case, quantity = names(values), value = signif(unname(values), 10)))
fit <- function(case, formula, family, data, ...) {
  model <- glm(formula, family, data, control = list(epsilon = 1e-15, maxit = 500), ...)
  table <- coef(summary(model)); terms <- sub('(Intercept)', 'Intercept', rownames(table), fixed = TRUE)
  first <- predict(model, type = 'response', se.fit = TRUE)
  keep(case, c(setNames(table[, 1], paste0('estimate:', terms)), setNames(table[, 2], paste0('se:', terms)), p_last = table[nrow(table), 4],
               deviance = deviance(model), na.omit(c(aic = AIC(model))), first_mean = first$fit[[1]], first_se = first$se.fit[[1]]))
}
fit('glm-probit', obs ~ alt + pine, binomial('probit'), deer)
fit('glm-cloglog', obs ~ alt + pine, binomial('cloglog'), deer)
fit('glm-binomial-log', obs ~ alt + pine, binomial('log'), deer, start = c(-2, 0, 0))
fit('glm-binomial', cbind(observed, total - observed) ~ aff, binomial, lip)
fit('glm-quasibinomial', cbind(observed, total - observed) ~ aff, quasibinomial, lip)
fit('glm-poisson', observed ~ aff + offset(log(expected)), poisson, lip)
fit('glm-poisson-identity', observed ~ aff + expected, poisson('identity'), lip, start = c(9, 0, 0))
fit('glm-quasipoisson', observed ~ aff + offset(log(expected)), quasipoisson, lip)
fit('glm-normal', log(zinc) ~ dist + elev, gaussian, meuse)
fit('glm-normal-log', zinc ~ dist + elev, gaussian('log'), meuse)

queen <- dnearneigh(as.matrix(deer[1:2]), 0, 1.5); weights <- nb2listw(queen, style = 'B')
moments <- function(estimate) setNames(estimate, c('I', 'expectation', 'variance'))
keep('moran-residuals', moments(lm.morantest(lm(pine ~ alt + mires, deer), weights)$estimate))
keep('moran-weighted-means', moments(moran.test(deer$mires, nb2listw(queen, style = 'W'))$estimate))
keep('moran-lag3', moments(sp.correlogram(queen, deer$obs, 3, 'I', style = 'B')$res[3, ]))
joins <- joincount.multi(factor(deer$obs), weights)[1:3, ]
keep('join-counts', setNames(c(joins[, 1:3]), outer(c('0-0', '1-1', '0-1'), c('Count', 'Expectation', 'Variance'), paste, sep = ':')))
write.csv(rows, 'glm.csv', row.names = FALSE, quote = FALSE)
