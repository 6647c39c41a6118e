-- The transaction of the other program that made the commit; null if Metes made it.
alter table metes.commits add column outside_transaction xid8;

-- What metes.table_shape gave when the mapping was last compared with the table.
alter table metes.layers add column shape text;

-- Changes with everything that a mapping is derived from, as a catalogue row gets a new xmin when it is altered.
-- It takes no lock on the table.
create function metes.table_shape(layer metes.layers) returns text language plpgsql stable as $$
begin
  return coalesce((
    select md5(concat_ws(' ', c.oid, c.xmin,
      array(select xmin from pg_attribute where attrelid = c.oid and attnum > 0 order by attnum),
      array(select oid from pg_attrdef where adrelid = c.oid order by 1),
      array(select oid from pg_constraint where conrelid = c.oid order by 1),
      array(select indexrelid from pg_index where indrelid = c.oid order by 1),
      array(select oid from pg_trigger where tgrelid = c.oid order by 1),
      array(select e.xmin from pg_attribute join pg_enum e on enumtypid = atttypid where attrelid = c.oid order by e.oid),
      array(select s.xmin from pg_depend join pg_class s on s.oid = objid and s.relkind = 'S'
        where refclassid = 'pg_class'::regclass and refobjid = c.oid and classid = refclassid order by s.oid),
      case when c.relhassubclass then array(
        with recursive below as (select c.oid union select inhrelid from pg_inherits join below on inhparent = below.oid)
        select oid from below order by 1) end,
      -- Its foreign keys may lead to the project's other layers.
      case when layer.mapping ? 'attached' then
        array(select key from metes.layers where project_id = layer.project_id order by 1) end))
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where n.nspname = (layer.mapping ->> 'schema')::name and c.relname = (layer.mapping ->> 'table')::name
  ), 'missing');
end $$;

-- The present name of a column of a mapping, which may have been renamed since Metes last looked. A restored dump
-- numbers columns anew, so the number counts only in the very table that it was read from.
create function metes.column_name(relation oid, mapping jsonb, stored jsonb) returns name language plpgsql stable as $$
begin
  return (
    select attname from pg_attribute
    where attrelid = relation and attnum > 0 and not attisdropped and (attname = stored ->> 'name'
      or attnum = (stored ->> 'number')::smallint and relation = (mapping ->> 'oid')::oid)
    order by attname = stored ->> 'name' desc limit 1);
end $$;

-- A query for the rows of `source` as the history holds them: `key`, `texts`, `wkb` and `box`. It is made from the
-- table as it is now, so no change to the table's columns can make another program's write fail. Null without a key.
create function metes.history_query(relation oid, mapping jsonb, source text) returns text language plpgsql stable as $$
declare
  key_name name := metes.column_name(relation, mapping, mapping -> 'key');
  geometry_name name := metes.column_name(relation, mapping, mapping -> 'geometry');
  shape text;
  texts text;
begin
  if key_name is null then return null; end if;
  select format('t.%I::geometry', attname) into shape from pg_attribute
  where attrelid = relation and attname = geometry_name
    and (atttypid in ('geometry'::regtype, 'geography'::regtype)
      or (select typbasetype from pg_type where oid = atttypid) in ('geometry'::regtype, 'geography'::regtype));
  with known as materialized (
    select key as field, metes.column_name(relation, mapping, value) as name from jsonb_each(mapping -> 'columns')
  )
  select format('jsonb_object(%L::text[], array[%s]::text[])',
    coalesce(array_agg(coalesce(field, attname::text)), '{}'), string_agg(format('t.%I::text', attname), ', '))
  into texts from pg_attribute left join known on name = attname
  where attrelid = relation and attnum > 0 and not attisdropped
    and (field is not null or attname <> key_name and attname is distinct from geometry_name);
  return format(
    'select t.%1$I::text as key, %2$s as texts, ST_AsBinary(%3$s, ''NDR'') as wkb, %3$s::box3d as box,
      row_number() over () as place from %4$s t where t.%1$I is not null',
    key_name, texts, coalesce(shape, 'null::geometry'), source);
end $$;

-- Whether a statement of Metes may have changed more than Metes knows: 'columns' if the table computes some or has some
-- that are no fields, 'rows' if a foreign key may have acted on it, otherwise null.
create function metes.side_effects(relation oid, layer metes.layers, operation text) returns text
language plpgsql stable as $$
begin
  return case
    when operation = 'INSERT' then null
    when operation = 'DELETE' and jsonb_array_length(layer.definition -> 'fields')
      < (select count(*) from jsonb_object_keys(layer.mapping -> 'columns')) then 'columns'
    when operation = 'UPDATE' and (exists (select from pg_attribute where attrelid = relation and attgenerated <> '')
      -- The bits of BEFORE UPDATE FOR EACH ROW.
      or exists (select from pg_trigger where tgrelid = relation and tgtype & 19 = 19)) then 'columns'
    when exists (select from pg_constraint where conrelid = relation and contype = 'f'
      and (confdeltype in ('c', 'n', 'd') or confupdtype in ('c', 'n', 'd'))) then 'rows'
  end;
end $$;

-- The statements by which a layer's trigger records a write. The trigger runs them itself, as only it can see the
-- transition tables `old_rows` and `new_rows`. They lock nothing that another transaction writes: the commit gets its
-- number later, from a server.
create function metes.recording(layer_key integer, fired_on oid, timing text, operation text) returns text[]
language plpgsql as $$
declare
  -- Holds the first change that another trigger has made to the layer during the running statement.
  nested constant text := 'metes.nested_' || layer_key;
  is_direct constant boolean := pg_trigger_depth() = 1;
  relation constant oid := coalesce(pg_partition_root(fired_on), fired_on);
  layer metes.layers;
  own metes.commits;
  is_own boolean;
  effects text;
  commit_id bigint;
  rows_before text;
  rows_after text;
  statements text[];
begin
  if timing = 'BEFORE' and operation <> 'TRUNCATE' then
    if is_direct then perform set_config(nested, '', true); end if;
    return '{}';
  end if;
  select * into layer from metes.layers where key = layer_key;
  if not found then return '{}'; end if;

  -- Anyone can change a setting, but only the transaction that opened a commit of Metes sees it without a number.
  select * into own from metes.commits where id = substring(current_setting('metes.commit', true) from '^\d{1,18}$')::bigint
    and commit is null and outside_transaction is null;
  is_own := own.project_id is not distinct from layer.project_id;
  if is_own and is_direct then
    effects := metes.side_effects(relation, layer, operation);
    if effects is null then return '{}'; end if;
  end if;

  rows_before := metes.history_query(relation, layer.mapping, case operation
    when 'TRUNCATE' then 'only ' || fired_on::regclass when 'INSERT' then '(table new_rows limit 0)' else 'old_rows' end);
  rows_after := metes.history_query(relation, layer.mapping, case operation
    when 'TRUNCATE' then format('(table only %s limit 0)', fired_on::regclass)
    when 'DELETE' then '(table old_rows limit 0)' else 'new_rows' end);
  if rows_before is null then return '{}'; end if;

  commit_id := case when is_own then own.id else coalesce(
    (select id from metes.commits
      where project_id = layer.project_id and commit is null and outside_transaction = pg_current_xact_id() limit 1),
    nextval(pg_get_serial_sequence('metes.commits', 'id'))) end;

  -- Foreign keys can change one row several times within a statement, so the first and the last state are compared.
  statements := array[format($sql$
    with difference as (
      select coalesce(o.key, n.key) as key,
        case when o.key is null then 'insert' when n.key is null then 'delete' else 'update' end as op,
        case when o.key is null or n.key is null then o.texts when o.texts = n.texts then '{}' else
          (select jsonb_object_agg(e.key, e.value) from jsonb_each(o.texts) e where e.value <> n.texts -> e.key) end as old,
        o.key is null or n.key is null or o.wkb is distinct from n.wkb as moved, o.wkb,
        least(ST_XMin(o.box), ST_XMin(n.box)) as x0, least(ST_YMin(o.box), ST_YMin(n.box)) as y0,
        greatest(ST_XMax(o.box), ST_XMax(n.box)) as x1, greatest(ST_YMax(o.box), ST_YMax(n.box)) as y1
      from (select distinct on (key) * from (%1$s) r order by key, place) o
        full join (select distinct on (key) * from (%2$s) r order by key, place desc) n on o.key = n.key
      where %3$s and (o.texts is distinct from n.texts or o.wkb is distinct from n.wkb)
    ), found as (
      select d.*, (select min(id) from metes.changes
        where %4$L and layer_key = %5$s and feature_id = d.key and commit_id = %6$s and op = d.op) as own_id
      from difference d
    ), completed as (
      update metes.changes c set old_values = f.old || c.old_values, geometry_changed = c.geometry_changed or f.moved,
        old_geometry = case when c.geometry_changed then c.old_geometry when f.moved then f.wkb end,
        min_x = least(min_x, x0), min_y = least(min_y, y0), max_x = greatest(max_x, x1), max_y = greatest(max_y, y1)
      from found f where %4$L and c.layer_key = %5$s and c.feature_id = f.key and c.id = f.own_id
    ), added as (
      insert into metes.changes
        (commit_id, layer_key, feature_id, op, old_values, geometry_changed, old_geometry, min_x, min_y, max_x, max_y)
      select %6$s, %5$s, key, op, old, moved, case when moved then wkb end, x0, y0, x1, y1
      from found where own_id is null returning 1
    )
    insert into metes.commits (id, project_id, author, message, outside_transaction) overriding system value
    select %6$s, %7$L, %8$L, %9$L, pg_current_xact_id()
    where exists (select from added) and not exists (select from metes.commits where id = %6$s)
    returning pg_notify('metes', %10$L)$sql$,
    rows_before, rows_after,
    case when effects = 'rows' then format('(select count(*) from old_rows) <> (select count(*) from metes.changes
      where commit_id = %s and layer_key = %s and op = %L)', commit_id, layer_key, lower(operation)) else 'true' end,
    effects is not null, layer_key, commit_id, layer.project_id,
    coalesce(own.author, nullif(current_setting('role'), 'none'), session_user),
    coalesce(own.message, 'Changed in ' || coalesce(nullif(current_setting('application_name'), ''), 'the database')),
    json_build_object('type', 'outside', 'project', layer.project_id))];

  -- A row trigger that updates the rows of a statement is recorded before that statement, and belongs after it.
  if not is_direct and coalesce(current_setting(nested, true), '') = '' then
    perform set_config(nested, nextval(pg_get_serial_sequence('metes.changes', 'id'))::text, true);
  elsif is_direct and not is_own and operation in ('INSERT', 'UPDATE') and current_setting(nested, true) ~ '^\d{1,18}$' then
    statements := statements || format($sql$
      with early as (
        delete from metes.changes
        where layer_key = %s and feature_id in (select key from (%s) r) and commit_id = %s and op = 'update'
          and id between %s and %s returning *
      )
      insert into metes.changes
        (commit_id, layer_key, feature_id, op, old_values, geometry_changed, old_geometry, min_x, min_y, max_x, max_y)
      select commit_id, layer_key, feature_id, op, old_values, geometry_changed, old_geometry, min_x, min_y, max_x, max_y
      from early order by id$sql$,
      layer_key, rows_after, commit_id, current_setting(nested), nextval(pg_get_serial_sequence('metes.changes', 'id')));
  end if;
  return statements;
end $$;
