-- Orders text as people do: accents beside their letters, and 2 before 10. The page does the same with Intl.Collator.
-- The embedded database ignores the newer spelling of this locale, "en-u-kn".
do $$ begin
  create collation metes.natural_order (provider = icu, locale = 'en@colNumeric=yes');
exception when feature_not_supported then
  -- PostgreSQL was built without ICU, or the database's encoding is SQL_ASCII.
  create collation metes.natural_order from "C";
end $$;
