export const ATTACHED_FIELDS =
  'Metes does not alter an attached table. Change its columns in the database, and the layer follows.';
