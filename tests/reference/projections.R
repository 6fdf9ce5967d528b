# Writes projections.csv: where PROJ puts one point in every catalogued system. Run it in this folder: Rscript projections.R
# The point is on the system's own datum, about 200 km from the middle of the map, so no datum shift is involved.
suppressMessages(library(sf))
listed <- read.table('../../src/AutoModels/Data/Projections/Systems/projected.txt', sep = '|', quote = '')
utm <- function(codes, datum, zones, latitude) data.frame(code = paste0('EPSG:', codes), datum, lon = 6 * zones - 183, lat = latitude)
origin <- t(sapply(strsplit(listed$V6, ' '), as.numeric))
latitude <- ifelse(origin[, 6] != 0, origin[, 6], ifelse(origin[, 1] != 0, origin[, 1], ifelse(origin[, 5] > 5e6, -30, 40)))
latitude[listed$V5 == 'Krovak'] <- 49
rows <- rbind(
  data.frame(code = listed$V1, datum = listed$V3, lon = origin[, 2], lat = pmax(-80, pmin(80, latitude))),
  utm(32601:32660, 4326, 1:60, 50), utm(32701:32760, 4326, 1:60, -20), utm(c(26901:26923, 9712, 3372:3373), 4269, c(1:24, 59:60), 45),
  utm(25828:25838, 4258, 28:38, 60))
rows$lon <- (rows$lon + 2 + 180) %% 360 - 180
rows$lat <- rows$lat + 1
place <- function(row) sf_project(paste0('EPSG:', rows$datum[row]), rows$code[row], cbind(rows$lon[row], rows$lat[row]), authority_compliant = FALSE)
rows[c('x', 'y')] <- round(t(sapply(seq_len(nrow(rows)), place)), 3)
write.csv(rows, 'projections.csv', row.names = FALSE, quote = FALSE)
