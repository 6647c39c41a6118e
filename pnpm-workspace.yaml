packages:
  - packages/*
  - apps/*

# Lets `pnpm start` and `pnpm test` work in a clone that has no node_modules yet.
verifyDepsBeforeRun: install
