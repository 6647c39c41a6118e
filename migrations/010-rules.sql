alter table metes.commits
  -- The rules that an admin let it break: [{layer, rule, reason}].
  add column exceptions jsonb,
  -- Another program made it, and it has not been held against the rules yet.
  add column unjudged boolean not null default false;
create index on metes.commits (project_id) where unjudged;

-- The breaches that a commit made or enlarged, and that could not be refused or were excepted.
create table metes.breaches (
  id bigint primary key generated always as identity,
  commit_id bigint not null references metes.commits on delete cascade,
  -- The rule's own layer.
  layer_key integer not null references metes.layers on delete cascade,
  -- As the API reports it, with its geometry as WKT.
  finding jsonb not null,
  -- It is listed until it is found to be mended.
  listed boolean not null
);
create index on metes.breaches (commit_id);
create index on metes.breaches (layer_key) where listed;
