import { AsnConvert } from '@peculiar/asn1-schema';
import {
  Certificate,
  id_ce_subjectAltName,
  type Name,
  SubjectAlternativeName,
} from '@peculiar/asn1-x509';

export interface CertificateFacts {
  names: string[];
  commonName?: string;
  notBefore: string;
  notAfter: string;
  issuer?: string;
}

const FIRST_CERTIFICATE = /-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/;
const COMMON_NAME = '2.5.4.3';
const ORGANIZATION = '2.5.4.10';

const parsed = new WeakMap<object, CertificateFacts | undefined>();

/** The first certificate in PEM text, if it is one. `holder` is the object that has the text. */
export function readCertificate(pem: string, holder: object): CertificateFacts | undefined {
  if (!parsed.has(holder)) parsed.set(holder, parseCertificate(pem));
  return parsed.get(holder);
}

export function parseCertificate(pem: string): CertificateFacts | undefined {
  try {
    const der = Uint8Array.from(atob(FIRST_CERTIFICATE.exec(pem)?.[1] ?? ''), (byte) =>
      byte.charCodeAt(0),
    );
    const { validity, issuer, subject, extensions } = AsnConvert.parse(
      der,
      Certificate,
    ).tbsCertificate;
    const alternatives = extensions?.find(({ extnID }) => extnID === id_ce_subjectAltName);
    const names = alternatives
      ? [...AsnConvert.parse(alternatives.extnValue, SubjectAlternativeName)]
      : [];
    return {
      names: names.flatMap(({ dNSName, iPAddress }) => dNSName ?? iPAddress ?? []),
      commonName: names.length ? undefined : attribute(subject, COMMON_NAME),
      notBefore: validity.notBefore.getTime().toISOString(),
      notAfter: validity.notAfter.getTime().toISOString(),
      issuer: attribute(issuer, COMMON_NAME) ?? attribute(issuer, ORGANIZATION),
    };
  } catch {
    return undefined;
  }
}

function attribute(name: Name, type: string): string | undefined {
  return [...name]
    .flatMap((set) => [...set])
    .find((one) => one.type === type)
    ?.value.toString();
}
