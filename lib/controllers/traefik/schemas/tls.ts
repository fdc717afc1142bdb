import { z } from 'zod';
import { flag, integer, intOrText, text, texts } from '@/lib/objects/schemas/values';
import { proxyProtocol } from './routes';
import { domain, duration, settings, traefikObject } from './values';

const optionsV2 = {
  minVersion: text,
  maxVersion: text,
  cipherSuites: texts,
  curvePreferences: texts,
  alpnProtocols: texts,
  preferServerCipherSuites: flag,
  sniStrict: flag,
  clientAuth: settings({
    secretNames: texts,
    clientAuthType: z.enum([
      'NoClientCert',
      'RequestClientCert',
      'RequireAnyClientCert',
      'VerifyClientCertIfGiven',
      'RequireAndVerifyClientCert',
    ]),
  }),
};

export const tlsOptionV2 = traefikObject(settings(optionsV2));
export const tlsOption = traefikObject(settings({ ...optionsV2, disableSessionTickets: flag }));

const storedCertificate = z.strictObject({ secretName: text });

export const tlsStore = traefikObject(
  settings({
    defaultCertificate: storedCertificate,
    certificates: z.array(storedCertificate),
    defaultGeneratedCert: settings({ resolver: text, domain }),
  }),
);

const clientTlsV2 = {
  serverName: text,
  insecureSkipVerify: flag,
  rootCAsSecrets: texts,
  certificatesSecrets: texts,
  peerCertURI: text,
};

const clientTls = {
  ...clientTlsV2,
  rootCAs: z.array(
    settings({ secret: text, configMap: text }).refine(
      ({ secret, configMap }) => secret === undefined || configMap === undefined,
      'A root CA comes from a secret or a configMap, not both.',
    ),
  ),
  spiffe: settings({ ids: texts, trustDomain: text }),
};

function forwardingTimeouts(timeout: typeof duration) {
  return settings({
    dialTimeout: timeout,
    responseHeaderTimeout: timeout,
    idleConnTimeout: timeout,
    readIdleTimeout: timeout,
    pingTimeout: timeout,
  });
}

export const serversTransportV2 = traefikObject(
  settings({
    ...clientTlsV2,
    disableHTTP2: flag,
    maxIdleConnsPerHost: integer,
    forwardingTimeouts: forwardingTimeouts(intOrText),
  }),
);

export const serversTransport = traefikObject(
  settings({
    ...clientTls,
    minVersion: text,
    maxVersion: text,
    cipherSuites: texts,
    disableHTTP2: flag,
    maxIdleConnsPerHost: integer.min(-1),
    forwardingTimeouts: forwardingTimeouts(duration),
  }),
);

export const serversTransportTcp = traefikObject(
  settings({
    dialTimeout: duration,
    dialKeepAlive: duration,
    terminationDelay: duration,
    proxyProtocol,
    tls: settings(clientTls),
  }),
);
