export { choicesIn, validChoicesIn } from './choices';
export { Facet, namespaceOption, objectOption } from './facet';
export { StateFilter } from './state-filter';
export { TextFilter } from './text-filter';
