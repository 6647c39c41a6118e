/* Programs tell refusals apart by their codes, so a released code keeps its name and its statuses. */

export interface RequestCode {
  /** The usual one first. */
  readonly statuses: readonly number[];
  readonly meaning: string;
  readonly retryAfterSeconds?: number;
}

/** Why a request fails. */
export const REQUEST_CODES = {
  invalid_request: {
    statuses: [400],
    meaning: "The request does not fit the route's schema, or names something that makes no sense",
  },
  invalid_json: { statuses: [400], meaning: 'The body is not JSON in UTF-8, or is nested deeper than 64' },
  invalid_filter: {
    statuses: [400],
    meaning: 'The filter names no field of the layer, or compares what cannot be compared',
  },
  invalid_field: { statuses: [400], meaning: 'The rules of a field make no sense together, or it refers to no layer' },
  invalid_rule: { statuses: [400], meaning: 'A rule does not fit its layer, or an exception names no rule' },
  malformed_geometry: { statuses: [400, 422], meaning: 'The WKT, WKB or GeoJSON cannot be read' },
  too_few_points: { statuses: [400, 422], meaning: 'A line, ring or arc has too few points' },
  unclosed_ring: { statuses: [400, 422], meaning: 'A ring does not end where it starts' },
  non_finite_coordinate: { statuses: [400, 422], meaning: 'A coordinate is infinite or no number' },
  too_deep: { statuses: [400, 422], meaning: 'Geometry collections are nested too deeply' },
  coordinate_out_of_range: { statuses: [400], meaning: 'A coordinate is beyond ±1e50' },
  unknown_geometry_type: {
    statuses: [400, 422],
    meaning: 'The name is no geometry type, or the column holds one that Metes cannot show',
  },
  unknown_crs: {
    statuses: [400, 404, 409],
    meaning: 'The database does not know the CRS, or the OGC collection does not offer it',
  },
  invalid_file: { statuses: [400], meaning: 'The file is damaged or cut short' },
  unknown_format: { statuses: [400], meaning: 'The file is in no format that Metes reads' },
  unknown_encoding: { statuses: [400], meaning: 'The encoding is not known' },
  cancelled: { statuses: [400], meaning: 'The caller closed the connection' },
  unauthenticated: { statuses: [401], meaning: 'Not signed in, or the token is wrong, expired or revoked' },
  wrong_credentials: { statuses: [401, 403], meaning: 'The user name or password is wrong' },
  account_disabled: { statuses: [401, 409], meaning: 'The account is disabled' },
  forbidden: { statuses: [403], meaning: 'Your role does not allow it' },
  read_only: { statuses: [403, 409], meaning: 'The layer is read-only' },
  capability: { statuses: [403], meaning: 'The layer does not allow this kind of change' },
  cross_origin: { statuses: [403], meaning: 'A page of another site sent the request' },
  not_attachable: { statuses: [403], meaning: 'The table cannot be attached' },
  database_privilege: { statuses: [403], meaning: 'The database does not let Metes do it' },
  not_found: { statuses: [404], meaning: 'No such thing, or a project that you are no member of' },
  invalid_invitation: { statuses: [404], meaning: 'The link was used, withdrawn or has expired' },
  unknown_operation: { statuses: [404], meaning: 'No such geometry operation' },
  upload_gone: { statuses: [404], meaning: 'The previewed file is no longer there: send it again' },
  conflict: { statuses: [409], meaning: 'Someone has changed the same thing. `conflicts` or `settings` lists it' },
  ground_changed: { statuses: [409], meaning: 'A commit has changed the features around an edit since it was made' },
  already_exists: { statuses: [409], meaning: 'The id or name is taken' },
  locked: { statuses: [409], meaning: 'Another transaction holds the data: try again' },
  in_use: { statuses: [409], meaning: 'A rule, or something in the database, depends on the layer or field' },
  last_admin: { statuses: [409], meaning: 'The site or project would be left without an admin' },
  attached_table: { statuses: [409], meaning: 'Metes does not alter an attached table' },
  unsaved_edits: { statuses: [409], meaning: 'An edit session has unsaved values in the field' },
  nothing_to_revert: {
    statuses: [409],
    meaning: 'The commit changed nothing in the present layers. As a warning: it has been taken back already',
  },
  overwritten: { statuses: [201], meaning: "Only a warning: a revert or restore replaced someone else's value" },
  not_deleted: { statuses: [409], meaning: 'The feature is not deleted, and no version was named' },
  not_written: { statuses: [409], meaning: 'A trigger or a policy skipped rows' },
  table_missing: { statuses: [409], meaning: 'The table was removed from the database' },
  table_changed: { statuses: [409], meaning: 'The table is being altered: try again' },
  unreadable_geometry: { statuses: [409], meaning: 'A stored geometry is of a kind that Metes cannot read' },
  precondition_failed: { statuses: [412], meaning: 'The feature has changed since the tag in `If-Match`' },
  too_large: { statuses: [413], meaning: 'Over a limit, which the detail names' },
  time_limit: { statuses: [413], meaning: 'The operation ran for too long' },
  memory_limit: { statuses: [413], meaning: 'The operation ran out of memory' },
  unsupported_media_type: { statuses: [415], meaning: 'The body has the wrong `Content-Type`' },
  field_rule: { statuses: [422], meaning: 'A value breaks a rule of its field' },
  wrong_type: { statuses: [422], meaning: "A value is not of its field's type. A commit reports this as `field_rule`" },
  not_unique: { statuses: [422], meaning: 'Another feature has the value' },
  broken_reference: { statuses: [422], meaning: 'A foreign key would point at nothing' },
  constraint: { statuses: [422], meaning: 'A check or trigger of the table refused the row' },
  wrong_geometry_type: { statuses: [422], meaning: "The geometry's kind, parts or dimensions do not fit the layer" },
  invalid_geometry: {
    statuses: [422],
    meaning: 'The geometry is invalid where that is not allowed. Elsewhere it is a warning',
  },
  rule_broken: {
    statuses: [422],
    meaning: 'The commit makes or enlarges a breach of a rule. It may also be a warning',
  },
  rule_unchecked: { statuses: [422], meaning: 'A rule could not be checked. It may also be a warning' },
  in_the_way: { statuses: [201], meaning: 'Only a warning: a revert or restore put a feature on top of another' },
  deleted_in_batch: { statuses: [422], meaning: 'An earlier edit of the batch deletes the feature' },
  idempotency_key_reused: { statuses: [422], meaning: 'The `Idempotency-Key` was used for another request' },
  unreadable_edit: { statuses: [422], meaning: 'An edit in the session does not fit its feature' },
  outside_crs: { statuses: [422], meaning: 'A place lies outside what the CRS can hold' },
  invalid_crs: { statuses: [422], meaning: 'The definition of a CRS cannot be read, or cannot be stored' },
  unconvertible_crs: { statuses: [422], meaning: 'Coordinates cannot be converted from or to this CRS' },
  inexact_conversion: { statuses: [422], meaning: 'Converting between two CRSs may be off by more than a metre' },
  mixed_crs: { statuses: [422], meaning: 'The file or column is in several CRSs' },
  missing_crs: { statuses: [422], meaning: 'The column to attach states no CRS' },
  wrong_crs: { statuses: [422], meaning: 'The column to attach is in another CRS than the one given' },
  crs_required: { statuses: [422], meaning: 'The file states no CRS' },
  decimal_required: { statuses: [422], meaning: 'The coordinates of the file can be read with either decimal mark' },
  source_required: { statuses: [422], meaning: 'The file has several layers, and none was named' },
  unknown_source: { statuses: [422], meaning: 'The file has no such layer' },
  unknown_column: { statuses: [422], meaning: 'The file has no such column' },
  no_features: { statuses: [422], meaning: 'The file has no features' },
  nothing_matches: { statuses: [422], meaning: 'Nothing in the file fits the layer' },
  format_limit: { statuses: [422], meaning: 'The export format cannot hold the layer' },
  too_many_attempts: { statuses: [429], meaning: 'Too many failed sign-ins' },
  busy: { statuses: [429], meaning: 'Too much work is waiting', retryAfterSeconds: 2 },
  internal: { statuses: [500], meaning: 'The server failed. Its log has the cause' },
  database_unavailable: { statuses: [503], meaning: 'The database cannot be reached', retryAfterSeconds: 2 },
  shutting_down: { statuses: [503], meaning: 'The server is stopping', retryAfterSeconds: 2 },
} satisfies Record<string, RequestCode>;

/** Why a geometry operation or a tool declines. In a commit each is a 422. */
export const TOOL_CODES = {
  bad_argument: 'An argument is out of range',
  wrong_geometry_kind: 'The operation does not apply to points, to lines or to polygons',
  invalid_result: 'The result would be invalid',
  too_many_vertices: 'The result would have over a million vertices',
  too_tangled: 'The lines cross each other too often',
  nothing_left: 'Nothing would be left',
  nothing_cut: 'The blade cuts through nothing',
  too_few_crossings: 'The line does not meet the outline twice',
  several_rings: 'The line meets several rings',
  ring_not_closed: 'The ring does not end where it starts',
  invalid_ring: 'The ring crosses itself',
  ring_outside: 'The ring is not inside the polygon',
  ring_meets_hole: 'The ring meets a hole',
  no_hole: 'There is no hole at the point',
  invalid_part: 'The part is invalid',
  parts_overlap: 'The part overlaps the feature',
  no_part: 'There is no part at the point',
  fully_covered: 'Other polygons cover all of it',
  nothing_to_add: 'No point lies on a segment',
  no_such_vertex: 'The geometry has no vertex of that number',
  parallel: 'The segment never meets the limit',
  no_circle: 'No circle fits',
  no_arc: 'No arc fits',
  no_previous_point: 'A distance or an angle has no point to start from',
  locks_conflict: 'No position meets all the constraints',
  nothing_in_reach: 'Nothing is within the tolerance',
  off_edge: 'An end of the trace is on no line',
  no_path: 'No lines connect the ends of the trace',
  too_far: 'The trace would be too long',
  offset_breaks: 'The offset breaks the trace into pieces',
  no_geometry: 'The layer or its features have no geometry',
  single_part_layer: 'The result has several parts, and the layer holds one for each feature',
  too_few_features: 'A merge takes at least two features',
  too_many_features: 'A part is added to one feature',
  cannot_follow: 'Under topological editing, a feature that shares the boundary cannot go with it',
  collapsed: "The shape is smaller than the layer's grid",
};

/** Those that only the editor and its socket meet. */
type EditorCode =
  | 'built_on'
  | 'cells'
  | 'changed'
  | 'corner_too_small'
  | 'empty'
  | 'flat_shape'
  | 'gone'
  | 'malformed'
  | 'no_clipboard'
  | 'unchanged'
  | 'no_feature'
  | 'no_layer'
  | 'no_neighbour'
  | 'no_segment'
  | 'not_a_corner'
  | 'not_a_line_end'
  | 'not_editing'
  | 'not_yours'
  | 'stray_key'
  | 'unfinished'
  | 'nothing_to_redo'
  | 'nothing_to_undo'
  | 'orphaned'
  | 'other_user'
  | 'out_of_step'
  | 'several_lines'
  | 'too_many'
  | 'too_short';

export type RefusalCode = keyof typeof REQUEST_CODES | keyof typeof TOOL_CODES | EditorCode;

/**
 * By case: a code, and after a dot which of its causes. A sentence tells the user what to do instead, and each `{name}` in
 * it is a parameter.
 */
export type Sentences = { readonly [Case in RefusalCode | `${RefusalCode}.${string}`]?: string };

const TOOL_REFUSAL: RequestCode = { statuses: [422], meaning: 'A tool declines' };

export function describeCode(code: RefusalCode): RequestCode {
  return (REQUEST_CODES as Partial<Record<RefusalCode, RequestCode>>)[code] ?? TOOL_REFUSAL;
}
