-- Each user has one edit session per project. Its row is the lock under which updates are numbered and saves are made.
create table metes.sessions (
  id integer primary key generated always as identity,
  project_id text not null references metes.projects on delete cascade,
  owner_id integer not null references metes.users on delete cascade,
  generation integer not null default 1,
  -- How many updates the current generation has.
  length integer not null default 0,
  updated_at timestamptz not null default now(),
  unique (project_id, owner_id)
);

-- Yjs updates of one entry each. Closed generations stay, as a client that was offline may have built on them.
create table metes.session_updates (
  session_id integer references metes.sessions on delete cascade,
  generation integer,
  position integer,
  content bytea not null,
  primary key (session_id, generation, position)
);
