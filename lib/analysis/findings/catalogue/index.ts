import { capitalized } from '@/lib/base/text/sentence';
import { CONFLICTS, RISKS, STATUS } from './checked';
import { ATTACHMENT, FRONT_DOORS, OBJECTS } from './doors';
import type { Entries } from './entry';
import { BACKENDS, RULES } from './rules';

/** Every code, under the headings of docs/findings.md. */
export const CATALOGUE: Readonly<Record<string, Entries>> = {
  Objects: OBJECTS,
  'Front doors and listeners': FRONT_DOORS,
  Attachment: ATTACHMENT,
  'Rules and filters': RULES,
  Backends: BACKENDS,
  Conflicts: CONFLICTS,
  Risks: RISKS,
  'Reported status': STATUS,
};

const byCode = new Map(Object.values(CATALOGUE).flatMap((entries) => Object.entries(entries)));

export function describeCode(code: string): { title: string; meaning: string } {
  const [title, meaning] = byCode.get(code) ?? [capitalized(code.replaceAll('-', ' ')), ''];
  return { title, meaning };
}
