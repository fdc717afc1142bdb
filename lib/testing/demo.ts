import fs from 'node:fs';
import { modelOf } from './scenario';

const DEMO = new URL('../../server/sources/demo/', import.meta.url);

export function demoModel() {
  const files = fs.readdirSync(DEMO).filter((file) => file.endsWith('.yaml'));
  return modelOf(files.map((file) => fs.readFileSync(new URL(file, DEMO), 'utf8')));
}
