/** The user's input is at fault, and the message says how. Never shown with a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly code = 'bad-input',
  ) {
    super(message);
  }
}

/** By name, since the server's bundles each have their own copy of the class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}
