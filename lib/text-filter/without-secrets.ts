/** The filter ignores a URL's login and query, and they may hold credentials that a link would spread. */
export function withoutSecrets(text: string): string {
  return text.replace(/(?<=:\/\/)[^\s/?#]*@/g, '').replace(/(?<=\S)[?#][^\s=]+=\S+/g, '');
}
