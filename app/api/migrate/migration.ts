import { z } from 'zod';
import { migrate } from '@/lib/features/migrate/migrate';
import type { Migration } from '@/lib/features/migrate/migration';
import type { Model } from '@/lib/model/model';
import { Recent } from '@/server/api/recent';

const text = z.string().max(1024);

export const optionsSchema = z
  .object({
    objects: z.array(text).max(1000),
    namespaces: z.array(text).max(1000),
    gateway: text,
    gatewayClass: text,
    plain: z.boolean(),
  })
  .partial();

const computed = new WeakMap<Model, Recent<Migration>>();

/** Looking through a migration's objects does not compute it again. */
export function migrationOf(model: Model, options: z.infer<typeof optionsSchema>): Migration {
  const recent = computed.get(model) ?? new Recent<Migration>(2);
  computed.set(model, recent);
  return recent.get(JSON.stringify(options), () => migrate(model, options));
}
