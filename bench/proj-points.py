"""Usage: proj-points.py LIBPROJ PROJ_DATA

Prints, for each map CRS of EPSG, five places in its area of use: in WGS 84, and as that PROJ converts them.
"""
import ctypes
import json
import os
import random
import sqlite3
import sys

library, data = sys.argv[1:]
os.environ.update(PROJ_NETWORK="OFF", PROJ_DATA=data, PROJ_DEBUG="0")
proj = ctypes.CDLL(library)
Pointer = ctypes.c_void_p


class Coordinate(ctypes.Structure):
    _fields_ = [(name, ctypes.c_double) for name in "xyzt"]


def function(name, result, *arguments):
    return ctypes.CFUNCTYPE(result, *arguments)((name, proj))


connect = function("proj_create_crs_to_crs", Pointer, Pointer, ctypes.c_char_p, ctypes.c_char_p, Pointer)
east_first = function("proj_normalize_for_visualization", Pointer, Pointer, Pointer)
convert = function("proj_trans", Coordinate, Pointer, ctypes.c_int, Coordinate)
destroy = function("proj_destroy", Pointer, Pointer)

AREAS = """
select c.code, west_lon, south_lat, east_lon, north_lat from crs_view c
join usage on object_table_name = c.table_name and object_auth_name = c.auth_name and object_code = c.code
join extent e on e.auth_name = extent_auth_name and e.code = extent_code
where c.auth_name = 'EPSG' and type in ('projected', 'geographic 2D') and west_lon is not null group by c.code"""

for code, west, south, east, north in sqlite3.connect(f"{data}/proj.db").execute(AREAS):
    listed = connect(None, b"EPSG:4326", f"EPSG:{code}".encode(), None)
    operation = listed and east_first(None, listed)
    if not operation:
        continue
    draw = random.Random(code).uniform
    width = east - west + (360 if east < west else 0)
    points = []
    for across, up in [(0.503, 0.497)] + [(draw(0.02, 0.98), draw(0.02, 0.98)) for _ in range(4)]:
        longitude = (west + width * across + 180) % 360 - 180
        latitude = south + (north - south) * up
        result = convert(operation, 1, Coordinate(longitude, latitude, 0, float("inf")))
        if abs(result.x) < 1e30:
            points.append([longitude, latitude, result.x, result.y])
    destroy(listed)
    destroy(operation)
    if points:
        print(json.dumps({"crs": f"EPSG:{code}", "points": points}))
