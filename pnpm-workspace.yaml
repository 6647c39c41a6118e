packages:
  - packages/*
  - apps/*
  - bench

# Lets `pnpm start` and `pnpm test` work in a clone that has no node_modules yet.
verifyDepsBeforeRun: install

# The benchmark's y-websocket server stores nothing, so it needs no native database.
ignoredOptionalDependencies:
  - y-leveldb
