export const descriptions = {
  parentRefs: 'The Gateways or ListenerSets that this route asks to be served by.',
  'parentRefs.name': 'The name of the Gateway.',
  'parentRefs.namespace': "The Gateway's namespace. Without it, the route's own is meant.",
  'parentRefs.sectionName':
    'The name of one listener. Without it, every listener that admits the route.',
  'parentRefs.port': 'Attach only to listeners on this port.',
  hostnames:
    "The hosts that the route serves, within its listener's. *.example.com does not cover example.com.",
  'spec.rules': 'What to do with which requests. The most specific match wins, not the first.',
  matches:
    'A request must meet one of these, and every condition within it. Without any, all requests match.',
  'matches.path': 'A condition on the path, without the query. The default is the prefix /.',
  'matches.path.type':
    'PathPrefix compares whole segments: /api takes /api/users but not /apis. Exact takes one path.',
  'matches.path.value': 'Starts with / and is case-sensitive. * is not a wildcard here.',
  'matches.headers': 'Headers that must all be present. Names ignore case and values do not.',
  'matches.queryParams': 'Query parameters that must all be present.',
  'matches.method': 'The request method, in capitals.',
  'GRPCRoute.spec.rules.matches.method':
    'The gRPC service, such as shop.v1.Cart, a method, or both.',
  backendRefs: 'Where matching requests go. Several backends share them by weight.',
  'backendRefs.name': 'The name of the Service.',
  'backendRefs.namespace': 'A Service in another namespace needs a ReferenceGrant there.',
  'backendRefs.port': "The Service's own port, not its targetPort.",
  'backendRefs.weight':
    "This backend's part of the sum of the rule's weights. The default is 1, and 0 sends nothing.",
  filters: 'Changes to the request or the response, in order.',
  'filters.type': 'Which filter this is. Its settings go in the field of the same name.',
  requestHeaderModifier: 'Sets, adds or removes headers before the request is forwarded.',
  responseHeaderModifier: 'Sets, adds or removes headers of the response.',
  set: 'Headers that replace any of the same name.',
  add: 'Headers that are added to any of the same name.',
  remove: 'Names of headers to drop.',
  requestRedirect:
    'Answers with a redirect. What is left out is taken from the request. The rule has no backendRefs.',
  'requestRedirect.statusCode':
    'The default is 302. With 307 and 308, clients keep the method and body.',
  urlRewrite: 'Changes the host or path that the backend sees. The client does not notice.',
  replacePrefixMatch:
    'Replaces the matched prefix; / strips it. The rule must have one match, a PathPrefix.',
  replaceFullPath: 'Replaces the whole path. The query stays.',
  requestMirror: 'Sends a copy to another Service and ignores its answer.',
  cors: 'Answers preflight requests and adds CORS headers for the allowed origins.',
  extensionRef: "A controller's own filter in this namespace, such as a Traefik Middleware.",
  'timeouts.request': 'The longest time for the whole exchange, such as 30s. 0s means no limit.',
  'timeouts.backendRequest': 'The longest time for one attempt at the backend.',

  gatewayClassName: 'The GatewayClass, which chooses the controller.',
  controllerName: 'The name by which a controller recognises its classes.',
  listeners: 'The ports, protocols and hosts that routes can attach to.',
  'listeners.name': 'Routes choose this listener by giving this name as sectionName.',
  'listeners.protocol': 'HTTP, HTTPS, TLS, TCP or UDP.',
  'listeners.port':
    "The port to listen on. For Traefik it is an entry point's own port, such as 8000.",
  'listeners.hostname': 'Takes only this host or wildcard. Without it, every host.',
  'listeners.tls.mode':
    'Terminate, the default, decrypts here. Passthrough leaves that to the backend.',
  certificateRefs:
    'Secrets with the certificate and key. One in another namespace needs a ReferenceGrant.',
  allowedRoutes: "Which routes may attach. By default, only those in the Gateway's namespace.",
  'namespaces.from':
    'Same namespace only, All namespaces, or those that a Selector matches by label.',
  'spec.addresses': 'Addresses to ask for. Usually left to the controller.',
  'ReferenceGrant.spec.from': 'Who may refer to objects here. The grant lives beside its targets.',
  'ReferenceGrant.spec.to': 'What they may refer to. Without a name, every object of the kind.',
  targetRefs: 'The Services that the Gateway reaches over TLS.',
  'validation.hostname': "Sent as SNI, and expected in the backend's certificate.",
};
