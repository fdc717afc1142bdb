import { usePathname, useSearchParams } from 'next/navigation';
import { withParams } from '@/components/hooks';
import { SCREENS } from './screens';

/** Where a move to a screen leads: with the text filter, if both screens have it. */
export function useScreenPath(): (path: string) => string {
  const pathname = usePathname();
  const q = useSearchParams().get('q') ?? undefined;
  return (path) => (isFiltered(pathname) && isFiltered(path) ? path + withParams('', { q }) : path);
}

function isFiltered(path: string): boolean {
  return SCREENS.some((screen) => screen.path === path && screen.filtered);
}
