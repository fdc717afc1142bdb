import type { Signature } from '@/lib/model/signature';

export const NGINX_SIGNATURE: Signature = {
  name: 'nginx',
  // The controllers hide the version, which an application's own nginx shows by default.
  own: ({ body }) =>
    /<center>nginx<\/center>|^default backend - 404/.test(body)
      ? "the body is nginx's own error page"
      : undefined,
  passedOn: ({ body }) =>
    /<center>nginx\/[\d.]+/.test(body)
      ? 'the page is that of an nginx which shows its version'
      : undefined,
};
