import { typedRequest } from '@/lib/routing/request/typed-request';

const REQUEST = /^\s*(curl|GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\s.*:\/\/\w/s;

/**
 * The filter ignores a request's headers and a URL's login and query, and they may hold credentials
 * that a link would spread.
 */
export function withoutSecrets(text: string): string {
  const url = REQUEST.test(text) ? typedRequest(text).request?.url : undefined;
  return (url ?? text).replace(/(?<=:\/\/)[^\s/?#]*@/g, '').replace(/(?<=\S)[?#][^\s=]+=\S+/g, '');
}
