-- What a merge did to the rows that referred to a merged feature, in tables whose history its commit does not hold.
create table metes.moved_references (
  commit_id bigint not null references metes.commits on delete cascade,
  -- In the order in which they were made.
  moves jsonb not null
);
create index on metes.moved_references (commit_id);
