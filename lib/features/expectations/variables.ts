import { holdsCredential } from '@/lib/routing/request/url-credentials';

/** The environment variables that stand for the credentials of one test file. */
export class Variables {
  private readonly names = new Map<string, string>();

  /** Undefined for a value that may be written out. Each value has a name of its own. */
  nameFor(holder: string, value: string): string | undefined {
    if (!holdsCredential(holder, value)) return undefined;
    const stem = `ROUTESCOPE_TEST_${holder.toUpperCase().replace(/\W/g, '_')}`;
    const key = `${stem} ${value}`;
    const known = this.names.get(key);
    if (known) return known;
    const taken = new Set(this.names.values());
    let name = stem;
    for (let n = 2; taken.has(name); n++) name = `${stem}_${n}`;
    this.names.set(key, name);
    return name;
  }
}
