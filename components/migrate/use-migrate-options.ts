import { useSearchParams } from 'next/navigation';
import type { MigrateOptions } from '@/lib/features/migrate/migration';

/** The options in the address. */
export function useMigrateOptions(): MigrateOptions {
  const params = useSearchParams();
  return {
    objects: params.getAll('only'),
    namespaces: params.getAll('namespace'),
    gateway: params.get('gateway') ?? undefined,
    gatewayClass: params.get('class') ?? undefined,
    plain: params.has('plain'),
  };
}
