/** Hover text for the fields that many kinds have. See `KindSpec.descriptions`. */
export const COMMON_DESCRIPTIONS: Record<string, string> = {
  'metadata.name': 'Unique among objects of this kind in the namespace.',
  'metadata.namespace': 'Where the object lives. References without a namespace look here.',
  'metadata.labels': 'Key and value pairs that selectors can match.',
  'metadata.annotations':
    'Settings for controllers and tools. Values are text, so quote numbers and booleans.',

  ingressClassName: 'The IngressClass, which chooses the controller.',
  secretName: 'A Secret in this namespace with tls.crt and tls.key.',
};
