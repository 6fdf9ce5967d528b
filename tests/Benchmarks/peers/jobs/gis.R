# From Debian: r-cran-terra r-cran-sf r-cran-spdep.
jobs <- c(jobs, list(
  raster = function() if (have('terra')) {
    path <- file.path(arguments[1], 'raster-4000.tif')
    if (!file.exists(path)) {
      set.seed(4000); waves <- outer(sin(1:4000 / 300), cos(1:4000 / 200))
      cells <- ifelse(waves < -0.8, NA, round(100 * waves + rnorm(16e6), 1))
      writeRaster(rast(cells, extent = ext(0, 40000, 0, 40000), crs = 'EPSG:32630'), path, datatype = 'FLT4S', gdal = 'COMPRESS=LZW')
    }
    timed('raster', 'terra', nrow(as.data.frame(terra::rast(path), xy = TRUE)))
  },
  contiguity = function() if (have('spdep')) {
    set.seed(10000); box <- st_as_sfc(st_bbox(c(xmin = 0, ymin = 0, xmax = 1e5, ymax = 1e5)))
    cells <- st_collection_extract(st_voronoi(st_multipoint(matrix(runif(2e4, 0, 1e5), ncol = 2)), box))
    path <- file.path(arguments[1], 'polygons-10000.csv')
    write.csv(data.frame(n = seq_along(cells), wkt = st_as_text(cells, digits = 15)), path, row.names = FALSE)
    areas <- st_as_sfc(read.csv(path)$wkt)
    timed('contiguity', 'spdep', sum(card(poly2nb(areas))))
  }))
