import { asked, type ServiceReader } from '@/lib/apis/gateway-api/asked-service';
import { labelledOrNamed } from '@/lib/apis/gateway-api/front-services';
import { gatewayDialect, type Implementation } from '@/lib/apis/gateway-api/implementation';
import { ENVOY_REGEX } from '@/lib/apis/proxies/envoy';
import { fieldAt } from '@/lib/base/data';
import { mergedSlashes } from '@/lib/routing/request/normalize';

/** Contour's names for the types end in `Service`. */
const contourService: ServiceReader = ({ ofClass }) => {
  const publishing = fieldAt(ofClass?.raw, 'spec.envoy.networkPublishing');
  const { type, annotations } = asked(
    fieldAt(publishing, 'type'),
    fieldAt(publishing, 'serviceAnnotations'),
  );
  return [{ type: type?.replace(/Service$/, ''), annotations }];
};

export const gateway: Implementation = {
  controllerNames: ['projectcontour.io/gateway-controller'],
  dialect: gatewayDialect('contour', 'Contour', { normalizePath: mergedSlashes }),
  regex: ENVOY_REGEX,
  groups: ['projectcontour.io'],
  askedService: contourService,
  frontServices: labelledOrNamed(({ name }) => `envoy-${name}`),
};
