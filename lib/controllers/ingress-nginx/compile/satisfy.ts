import type { Context } from './context';

/** The external check of an Ingress: its own, or the controller's. */
export function authUrlOf({ annotations, installation: { config } }: Context): string | undefined {
  const global =
    annotations.bool('enable-global-auth') === false ? undefined : config.globalAuthUrl;
  return annotations.text('auth-url') ?? global;
}

/** With `satisfy: any`, one of address, password and external check is enough. It needs a login to matter. */
export function satisfiesAny(context: Context): boolean {
  const { annotations } = context;
  if (annotations.text('satisfy') !== 'any') return false;
  return Boolean(annotations.text('auth-type') ?? authUrlOf(context));
}
