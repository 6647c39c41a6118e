-- A number in exponent notation. Its binary form has the significant digits alone: after four 16-bit words (their
-- count, the power of 10,000 of the first, the sign and the scale) come groups of four digits.
create function metes.exponent_text(number numeric) returns text language sql immutable strict as $$
  select concat(case when number < 0 then '-' end, trim(digits, '0'), 'e',
    4 * (weight + 1) - length(rtrim(digits, '0')))
  from numeric_send(number) bytes, lateral (
    select ((get_byte(bytes, 2) * 256 + get_byte(bytes, 3)) # 32768) - 32768 as weight,
      string_agg(lpad((get_byte(bytes, at) * 256 + get_byte(bytes, at + 1))::text, 4, '0'), '' order by at) as digits
    from generate_series(8, length(bytes) - 2, 2) at
  ) parts
$$;

-- PostgreSQL writes 1e100000 out in full, so 50 kB of JSON can come back as 550 MB. This is the same value as a text
-- in which numbers of more than 1,000 digits keep their exponent.
create function metes.json_text(value jsonb) returns text language plpgsql immutable strict parallel safe as $$
begin
  if not jsonb_path_exists(value, 'strict $.** ? (@.type() == "number" && @ != 0)
    ? (@.abs() >= 1e1000 || @.abs() <= 1e-1000)') then
    return value::text;
  end if;
  return case jsonb_typeof(value)
    when 'number' then metes.exponent_text(value::numeric)
    when 'array' then (select '[' || string_agg(metes.json_text(item), ', ' order by place) || ']'
      from jsonb_array_elements(value) with ordinality items(item, place))
    else (select '{' || string_agg(to_jsonb(name)::text || ': ' || metes.json_text(item), ', ' order by place) || '}'
      from jsonb_each(value) with ordinality members(name, item, place))
  end;
end $$;

-- As before, but for `metes.json_text`.
create or replace function metes.history_query(relation oid, mapping jsonb, source text) returns text language plpgsql stable as $$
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
    coalesce(array_agg(coalesce(field, attname::text)), '{}'),
    string_agg(format(case when atttypid = 'jsonb'::regtype then 'metes.json_text(t.%I)' else 't.%I::text' end, attname), ', '))
  into texts from pg_attribute left join known on name = attname
  where attrelid = relation and attnum > 0 and not attisdropped
    and (field is not null or attname <> key_name and attname is distinct from geometry_name);
  return format(
    'select t.%1$I::text as key, %2$s as texts, ST_AsBinary(%3$s, ''NDR'') as wkb, %3$s::box3d as box,
      row_number() over () as place from %4$s t where t.%1$I is not null',
    key_name, texts, coalesce(shape, 'null::geometry'), source);
end $$;
