import { CodeBlock } from '@/components/ui';
import { groupBy } from '@/lib/base/collections/group';
import { headerLines } from '@/lib/routing/request/header-lines';
import type { Trace, TracedBackend } from '@/lib/routing/trace/result';
import { Section } from './section';

/** What the proxy sends on to each backend, and the headers that it puts on the response. */
export function Messages({ trace: { backends, responseHeaders } }: { trace: Trace }) {
  const requests = [...groupBy(backends, textOf)].map(([code, receivers]) => ({
    title: `The request to ${receivers.map((backend) => backend.service).join(', ')}`,
    code,
  }));
  const response = {
    title: 'Response headers from the proxy',
    code: headerLines(responseHeaders).join('\n'),
  };
  return [...requests, response]
    .filter(({ code }) => code)
    .map(({ title, code }, index) => (
      <Section key={index} title={title}>
        <CodeBlock language="text" label={title} code={code} />
      </Section>
    ));
}

function textOf({ request }: TracedBackend): string {
  if (!request) return '';
  return [request.path, `host: ${request.host}`, ...headerLines(request.headers)].join('\n');
}
