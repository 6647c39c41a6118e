create table metes.users (
  id integer primary key generated always as identity,
  username text not null,
  password_hash text not null,
  admin boolean not null default false,
  disabled boolean not null default false
);
create unique index users_username on metes.users (lower(username));

-- Only a token's SHA-256 is kept, so a copy of the database signs nobody in.
create table metes.tokens (
  id integer primary key generated always as identity,
  hash bytea not null unique,
  user_id integer not null references metes.users on delete cascade,
  -- An API token has a name; the token of a sign-in has none.
  name text,
  created_at timestamptz not null default now(),
  expires_at timestamptz
);
create index on metes.tokens (user_id);

create table metes.user_settings (
  user_id integer references metes.users on delete cascade,
  key text,
  value jsonb not null,
  primary key (user_id, key)
);

create table metes.projects (
  id text primary key,
  name text not null,
  crs text not null,
  settings jsonb not null default '{}',
  automatic_transaction_group boolean not null default false,
  -- Where the tables of new layers go.
  schema_name text not null unique,
  -- The newest commit. Updating it is the lock under which commits are numbered.
  head integer not null default 0
);

create table metes.members (
  project_id text references metes.projects on delete cascade,
  user_id integer references metes.users on delete cascade,
  role text not null check (role in ('viewer', 'contributor', 'editor', 'admin')),
  primary key (project_id, user_id)
);
create index on metes.members (user_id);

-- A link that works once: to make an account or join a project, or, with a user, to set that user's password.
create table metes.invitations (
  id integer primary key generated always as identity,
  hash bytea not null unique,
  created_by integer not null references metes.users on delete cascade,
  expires_at timestamptz not null,
  project_id text references metes.projects on delete cascade,
  role text,
  user_id integer references metes.users on delete cascade,
  check ((project_id is null) = (role is null))
);

create table metes.layers (
  -- Never reused, so a new layer with an old id does not inherit a history.
  key integer primary key generated always as identity,
  project_id text not null references metes.projects on delete cascade,
  id text not null,
  position integer not null,
  definition jsonb not null,
  mapping jsonb not null,
  unique (project_id, id)
);

create table metes.commits (
  -- Known before the commit has its number, so that the history can be written outside the project's lock.
  id bigint primary key generated always as identity,
  project_id text not null references metes.projects on delete cascade,
  -- Null until it is numbered. Other sessions see that only for the transaction of another program.
  commit integer,
  -- A name and no reference: history outlives accounts, and other programs write too.
  author text not null,
  time timestamptz not null default clock_timestamp(),
  message text not null,
  unique (project_id, commit)
);

-- History as reverse deltas: undoing a feature's rows from the highest id down gives its earlier states.
-- It has no foreign keys, which would cost a look-up for every changed feature.
create table metes.changes (
  id bigint generated always as identity,
  commit_id bigint not null,
  layer_key integer not null,
  feature_id text collate "C" not null,
  op text not null check (op in ('insert', 'update', 'delete')),
  -- Field name to the old value as the column's text: the changed fields, or all of them for a delete.
  old_values jsonb,
  geometry_changed boolean not null,
  -- ISO WKB.
  old_geometry bytea,
  -- Covers the feature before and after.
  min_x double precision,
  min_y double precision,
  max_x double precision,
  max_y double precision,
  primary key (layer_key, feature_id, id)
);
create index on metes.changes (commit_id);

create table metes.conflicts (
  id integer primary key generated always as identity,
  commit_id bigint not null references metes.commits on delete cascade,
  layer_key integer not null references metes.layers on delete cascade,
  -- As the API reports it, with geometries as WKT.
  conflict jsonb not null,
  -- Whose change lost, until they dismiss the notice.
  notify_user_id integer references metes.users on delete set null
);
create index on metes.conflicts (commit_id);
create index on metes.conflicts (layer_key);
create index on metes.conflicts (notify_user_id) where notify_user_id is not null;

create table metes.idempotency_keys (
  project_id text references metes.projects on delete cascade,
  user_id integer references metes.users on delete cascade,
  key text,
  created_at timestamptz not null default now(),
  request_hash bytea not null,
  reply json,
  primary key (project_id, user_id, key)
);
create index on metes.idempotency_keys (created_at);
