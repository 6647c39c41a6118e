import type { Sentences } from '../codes.ts';

export const COORDINATES = {
  'inexact_conversion.grid': '{cause} It would be closer with the grid {grids} in METES_GRIDS_DIR on the server.',
  'inexact_conversion.doubt': '{cause}',
  'inexact_conversion.stated': 'Converting from {from} to {to} may be off by {metres} m here, by "{operation}".',
  'inexact_conversion.unknown':
    'Converting from {from} to {to} has no known accuracy here, and may be far off. {operation}.',
  'invalid_crs.form':
    'That is no definition of a CRS. Give WKT, the text of a .prj file, or a PROJ string like +proj=tmerc.',
  'invalid_crs.kind': 'That CRS has no map coordinates. Give a projected or geographic one, or a site grid.',
  'invalid_crs.long': 'PostGIS holds a definition of {most} characters at most. Give it as a PROJ string.',
  'invalid_crs.not_allowed':
    "Metes may not add a CRS to this database. Ask its owner to GRANT INSERT ON spatial_ref_sys to Metes's role.",
  'invalid_crs.unreadable': 'The definition cannot be read: {cause}.',
  'not_found.grid': 'The server has no grid {grid}.',
  'outside_crs.long_way':
    'An edge would cross 180°, and so run the long way round the globe, as "{layer}" counts in degrees. Draw what lies beyond as a part of its own.',
  'unconvertible_crs.projection': '{crs} cannot be converted, as Metes does not have its projection, "{projection}".',
  'unconvertible_crs.site': '{crs} is not tied to the earth, so it cannot be converted to or from another CRS.',
} as const satisfies Sentences;
