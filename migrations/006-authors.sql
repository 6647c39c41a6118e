-- A layer's identity is not inherited by a namesake, so unsaved edits can tell which layer they were made in.
update metes.layers set definition = definition || jsonb_build_object('identity', gen_random_uuid());

-- Those whose edits the author saved with their own, in a shared edit session.
alter table metes.commits add column coauthors text[];

-- Who wrote a value, where that is not simply the commit's author. A geometry may have several authors.
create table metes.credits (
  layer_key integer not null references metes.layers on delete cascade,
  feature_id text collate "C" not null,
  commit_id bigint not null references metes.commits on delete cascade,
  -- Null for the geometry, and for a deletion.
  field text,
  author text not null
);
create index on metes.credits (layer_key, feature_id, commit_id);
create index on metes.credits (commit_id);

alter table metes.conflicts
  -- False for a row that is only a notice: of a value that was taken back on purpose, or to a further author.
  add column listed boolean not null default true,
  -- The edit that its author took back while someone else was saving it.
  add column late_edit text;
