import type { FrontDoor } from '@/lib/model/front-door';

const NGINX =
  /^nginx\.ingress\.kubernetes\.io\/(rewrite-target|app-root|auth-(type|url)|(white|allow)list-source-range|auth-tls-secret|permanent-redirect|force-ssl-redirect|canary)$/;
const TRAEFIK = /^traefik\.ingress\.kubernetes\.io\/router\.middlewares$/;
const RETIRED =
  /^(ingress\.kubernetes\.io\/(rewrite-target|app-root|auth-(type|url))|nginx\.org\/rewrites|traefik\.frontend\.rule\.type|traefik\.ingress\.kubernetes\.io\/(rewrite-target|rule-type|app-root|redirect-entry-point|auth-type))$/;

const F5 = /^nginx\.(org|com)\//;

/** `named` is looked for in a front door's dialect and detail. */
const CONTROLLERS = [
  { named: /^ingress-nginx/, own: NGINX, foreign: [TRAEFIK, RETIRED] },
  { named: /^Traefik/, own: TRAEFIK, foreign: [NGINX, RETIRED] },
  {
    named: /nginx\.org\/ingress-controller/,
    name: "F5's NGINX Ingress Controller",
    own: F5,
    foreign: [NGINX, TRAEFIK],
  },
];

/** Which annotations a front door's controller reads and which it ignores, if that is known. */
export function readerAt({ dialect, detail }: FrontDoor) {
  const controller = CONTROLLERS.find(({ named }) => named.test(`${dialect.name} ${detail}`));
  return (
    controller && {
      name: controller.name ?? dialect.name,
      reads: (key: string) => controller.own.test(key),
      ignores: (key: string) => controller.foreign.some((one) => one.test(key)),
    }
  );
}
