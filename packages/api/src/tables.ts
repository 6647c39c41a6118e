import { z } from 'zod';

const tableSchema = z.object({
  table: z.string().describe('schema.name, as the `table` of a new layer takes it'),
  name: z.string(),
  kind: z.enum(['table', 'view', 'materialized view', 'foreign table']),
  geometryColumns: z.array(
    z.object({ name: z.string(), type: z.string(), srid: z.int().describe('0 if the column declares none') }),
  ),
  readOnlyReason: z.string().optional().describe('Why a layer of it would be read-only'),
  projects: z.array(z.string()).describe('Those that have it attached'),
});
export type TableInfo = z.infer<typeof tableSchema>;

export const tableListSchema = z.object({ tables: z.array(tableSchema) });
export type TableList = z.infer<typeof tableListSchema>;
