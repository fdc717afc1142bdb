import { formatField } from '@/lib/base/field';
import { installations } from '@/lib/controllers/ingress-nginx/compile/installation';
import { mayKeepOut } from '@/lib/controllers/ingress-nginx/compile/snippets';
import { streamsOf } from '@/lib/controllers/ingress-nginx/compile/streams';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { label, parseId } from '@/lib/objects/snapshot/id';
import { isProtection } from '../annotations';
import { loss, protectionLost } from '../loss';
import { adviceOn } from '../settings';
import type { Target } from '../target';

/** The keys that the model holds, so that the output has them or another loss names them. */
const MODELLED =
  /^((force-)?ssl-redirect|preserve-trailing-slash|http-redirect-code|global-auth-.*|no-(auth|tls-redirect)-locations|(white|deny)list-source-range)$/;

/** The keys that no client or backend notices: what it admits, its logs and traces, its processes and tables. */
const OF_THE_PROCESS =
  /^allow-(snippet|cross)-|^annotations?-|^strict-validate-|(^|-)(sys)?log(-|$)|worker|-hash-|^lua-|^nginx-status-|otel|otlp|opentelemetry|opentracing|zipkin|jaeger|datadog|^(reuse-port|enable-(multi-accept|serial-reloads|aio-write))$/;

/** What ingress-nginx does for all its routes by its ConfigMaps. */
export function nginxSettingsLost({ cluster }: Model, { from }: Target): Fault[] {
  const installation = installations(cluster).find(({ door }) => door === from.id);
  if (!installation) return [];
  const { configMap: object = '' } = installation;
  const { namespace, name } = parseId(object);
  const data = (object && cluster.get('ConfigMap', namespace, name)?.body.data) || {};
  const settings = Object.entries(data).flatMap(([key, value]): Fault | [] => {
    const origin = { object, field: formatField(['data', key]) };
    if (/^(false|)$/.test(value) || MODELLED.test(key) || OF_THE_PROCESS.test(key)) return [];
    if (isProtection(key, value) || (key.endsWith('-snippet') && mayKeepOut(value)))
      return protectionLost(origin, key);
    const message = `${key} of ${label(object)} holds for every route of the controller, and is not carried over. ${adviceOn(key)}`;
    return loss('migration-setting-lost', origin, message);
  });
  const streams = streamsOf(cluster, installation).map(({ protocol, port, origin }) =>
    loss(
      'migration-left-in-place',
      origin,
      `${protocol} port ${port} of ${label(origin.object)} stays with ingress-nginx. Give the Gateway a listener and a ${protocol}Route for it before you move its address.`,
    ),
  );
  return [...settings, ...streams];
}
