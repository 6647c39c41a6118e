-- A layer that a file made. One row stands for the insert of all its features, in place of a change for each.
create table metes.imports (
  layer_key integer primary key references metes.layers on delete cascade,
  commit_id bigint not null references metes.commits on delete cascade,
  feature_count integer not null,
  -- West, south, east and north.
  box double precision[]
);
create index on metes.imports (commit_id);

-- Where the table of an import is filled, before it becomes a layer.
create schema metes_staging;
