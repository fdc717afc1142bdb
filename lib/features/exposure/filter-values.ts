import type { ExposureRow } from './row';

export type Scope = ExposureRow['scope'];
export type AuthState = ExposureRow['authentication']['state'];

export const SCOPES = ['public', 'internal', 'unknown'] as const satisfies Scope[];

export const AUTH_STATES = [
  'none',
  'restricted',
  'required',
  'unknown',
] as const satisfies AuthState[];

/** Whether anybody on the internet gets through to what a row serves. */
export const OPENNESS = ['yes', 'unknown', 'no'] as const;

export type Openness = (typeof OPENNESS)[number];
