# Writes projections-wkt.txt with GDAL's Python bindings. Run it in this folder: python3 projections-wkt.py
# Each line has a system as WKT without its codes, in one dialect, and where PROJ puts a point of WGS 84 in it.
import re
from osgeo import osr

osr.UseExceptions()
SAME_DATUM, SHIFTED = 0.01, 5
CASES = [
    ('EPSG:27700', -3.2, 57, SHIFTED), ('EPSG:28992', 5.7, 51, SHIFTED), ('EPSG:2056', 8.5, 47.3, SHIFTED),
    ('EPSG:31370', 4.5, 50.5, SHIFTED), ('EPSG:5514', 15, 50, SHIFTED), ('EPSG:29903', -8, 53, SHIFTED),
    ('EPSG:2264', -79, 35.5, SAME_DATUM), ('EPSG:3035', 25, 65, SAME_DATUM), ('EPSG:3577', 145, -20, SAME_DATUM),
    ('EPSG:3857', 10, 60, SAME_DATUM), ('EPSG:3031', 100, -70, SAME_DATUM), ('EPSG:3413', -20, 75, SAME_DATUM),
    ('EPSG:6933', 100, 45, SAME_DATUM), ('EPSG:6931', 100, 65, SAME_DATUM), ('EPSG:3375', 102, 4, SAME_DATUM),
    ('EPSG:3448', -77, 18.2, SAME_DATUM), ('EPSG:32614', -117, 32, SAME_DATUM), ('ESRI:54009', 150, -40, SAME_DATUM),
    ('+proj=sinu +R=6371007.181', -70, -10, SAME_DATUM),
    ('+proj=laea +lat_0=0 +lon_0=20 +datum=WGS84', 35, -25, SAME_DATUM),
    ('+proj=laea +lat_0=-17 +lon_0=179 +datum=WGS84 +units=km', -175, -20, SAME_DATUM),
    ('+proj=laea +lat_0=45 +lon_0=-100 +R=6370997', -80, 35, SAME_DATUM),
    ('+proj=aea +lat_1=-10 +lat_2=-30 +lon_0=25 +R=6371000', 30, -5, SAME_DATUM),
    ('+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +datum=WGS84', -150, 65, SAME_DATUM),
    ('+proj=lcc +lat_1=-35 +lat_0=-35 +k_0=0.999 +lon_0=140 +ellps=GRS80', 145, -38, SAME_DATUM),
    ('+proj=tmerc +lon_0=33 +ellps=intl +towgs84=-84,-107,-120', 35, 38, 0.05),
]

def system(text):
    srs = osr.SpatialReference()
    srs.SetFromUserInput(text)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs

with open('projections-wkt.txt', 'w') as out:
    print('case|metres|lon|lat|x|y|wkt', file=out)
    for text, lon, lat, metres in CASES:
        srs = system(text)
        x, y, _ = osr.CoordinateTransformation(system('EPSG:4326'), srs).TransformPoint(lon, lat)
        # Esri's dialect has no place for a datum shift.
        for dialect in ['WKT1', 'WKT2_2019'] + ([] if 'towgs84' in text else ['WKT1_ESRI']):
            wkt = re.sub(r',(AUTHORITY|ID|SCOPE|AREA|REMARK)\[("[^"]*"|[^]])*\]', '', srs.ExportToWkt([f'FORMAT={dialect}', 'MULTILINE=NO']))
            print(f'{text} {dialect}', metres, lon, lat, f'{x:.6f}', f'{y:.6f}', wkt, sep='|', file=out)
