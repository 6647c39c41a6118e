-- Which feature took ground from which: a piece from the one that it was split off, a merged one from those it absorbed.
create table metes.lineage (
  layer_key integer not null references metes.layers on delete cascade,
  child_id text not null,
  parent_id text not null,
  commit_id bigint not null references metes.commits on delete cascade,
  primary key (layer_key, child_id, parent_id, commit_id)
);
create index on metes.lineage (layer_key, parent_id);
create index on metes.lineage (commit_id);
