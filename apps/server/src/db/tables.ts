import type { Conflict } from '@metes/api/commits';
import type { Change, Layer, Properties, Role, Value } from '@metes/model';
import type { ColumnType, Generated } from 'kysely';
import type { TableMapping } from './table-mapping.ts';

/** Read parsed and written as JSON text, since pg would write an array as an SQL array. */
export type Json<T> = ColumnType<T, string, string>;

/** A subject may add its own tables with `declare module`. A bigint is a string. */
export interface Tables {
  'metes.migrations': { name: string };
  'metes.users': {
    id: Generated<number>;
    username: string;
    password_hash: string;
    admin: boolean;
    disabled: Generated<boolean>;
  };
  'metes.tokens': {
    id: Generated<number>;
    hash: Buffer;
    user_id: number;
    name: string | null;
    created_at: Generated<Date>;
    expires_at: Date | null;
  };
  'metes.user_settings': { user_id: number; key: string; value: Json<Value> };
  'metes.projects': {
    id: string;
    name: string;
    crs: string;
    settings: Json<Properties>;
    automatic_transaction_group: Generated<boolean>;
    schema_name: string;
    head: Generated<number>;
  };
  'metes.members': { project_id: string; user_id: number; role: Role };
  'metes.invitations': {
    id: Generated<number>;
    hash: Buffer;
    created_by: number;
    expires_at: Date;
    project_id: string | null;
    role: Role | null;
    user_id: number | null;
  };
  'metes.layers': {
    key: Generated<number>;
    project_id: string;
    id: string;
    position: number;
    definition: Json<Omit<Layer, 'id'>>;
    mapping: Json<TableMapping>;
    shape: string | null;
  };
  'metes.commits': {
    id: Generated<string>;
    project_id: string;
    commit: number | null;
    author: string;
    time: Generated<Date>;
    message: string;
  };
  'metes.changes': { id: string; commit_id: string; layer_key: number; feature_id: string; op: Change['op'] };
  'metes.conflicts': {
    id: Generated<number>;
    commit_id: string;
    layer_key: number;
    conflict: Json<Conflict>;
    notify_user_id: number | null;
    listed: Generated<boolean>;
    late_edit: string | null;
  };
  'metes.idempotency_keys': {
    project_id: string;
    user_id: number;
    key: string;
    created_at: Generated<Date>;
    request_hash: Buffer;
    reply: ColumnType<unknown, never, string>;
  };
}
